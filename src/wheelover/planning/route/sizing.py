"""The helm for the turn at one waypoint."""

import math
from functools import cache

from wheelover.models.abilities import Ability
from wheelover.models.swing import CannotSteerError
from wheelover.planning.course_change import LEAST_RUDDER_DEG, helm_for
from wheelover.planning.route.passage import Passage
from wheelover.planning.turn.shape import Turn, shape_turn
from wheelover.planning.turn.size import helm_giving

_NEAR_ENOUGH = 0.01
_POWER_STEPS = 4
_ALIKE_DEG = 5.0


def steady_turn(passage: Passage, at: int, speed_kn: float, rudder_deg: float | None) -> Turn:
    """The turn from a straight run: with that helm, or else on the file's radius or the nearest to it.

    A radius under half her length stands for "none given". No radius is chased with more degrees of helm than the
    alteration has, unless her standard helm is more.
    """
    model, radius_m = passage.model, passage.waypoints[at].radius_m
    courses = passage.lines[at - 1].final_deg, passage.lines[at].initial_deg

    # Its place is only a first guess, and a helmsman is slow to fly.
    closing = 0.0 if model.can(Ability.HEADING) else math.inf

    @cache
    def shaped(helm_deg: float | None) -> Turn:
        return shape_turn(model, passage.about(at), *courses, speed_kn, helm_deg, closing_lengths=closing)

    if rudder_deg or radius_m is None or radius_m < model.loading.ship.length_m / 2:
        return shaped(rudder_deg)

    def sharpness(helm_deg: float) -> float:
        ratio = radius_m / max(shaped(round(helm_deg, 2)).radius_m, 1e-9)
        return 1.0 if abs(ratio - 1) < _NEAR_ENOUGH else ratio

    change_deg = passage.change_deg(at)
    usual_deg = abs(helm_for(model, change_deg, None))
    most_deg = max(min(model.most_helm_deg, float(round(abs(change_deg)))), usual_deg)
    size = round(change_deg / _ALIKE_DEG)
    helm_deg = min(passage.helms.get((radius_m, speed_kn, size), usual_deg), most_deg)
    try:
        # Radius goes nearly as a power of the helm, so a few steps from the last turn's helm mostly find it.
        power = 1.0
        for _ in range(_POWER_STEPS):
            ratio = sharpness(helm_deg)
            if ratio == 1.0 or (ratio < 1 and helm_deg == most_deg):
                passage.helms[radius_m, speed_kn, size] = helm_deg if ratio == 1.0 else math.inf
                return shaped(round(helm_deg, 2))
            tried_deg, helm_deg = helm_deg, min(max(helm_deg * ratio ** (-1 / power), LEAST_RUDDER_DEG), most_deg)
            if helm_deg != tried_deg:
                power = max(math.log(sharpness(helm_deg) / ratio) / math.log(helm_deg / tried_deg), 0.2)
    except CannotSteerError:
        helm_deg = most_deg
    return shaped(round(helm_giving(sharpness, 1.0, helm_deg, most_deg)[0], 2))
