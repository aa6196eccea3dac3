"""What guidance takes from a plan of any kind: its line, its model, and on a route the way from the chart to it."""

from dataclasses import dataclass

import numpy as np

from wheelover.errors import InputError
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.planning.avoid.line import avoid_line
from wheelover.planning.avoid.plan import AvoidPlan
from wheelover.planning.conning.line import Line
from wheelover.planning.route.frame import Frame
from wheelover.planning.route.line import route_line
from wheelover.planning.route.plan import RoutePlan, unconned_turns
from wheelover.planning.route.progress import Progress
from wheelover.planning.turn.line import turn_line
from wheelover.planning.turn.plan import TurnPlan
from wheelover.ship.reading import AnyShip, as_ship

AnyPlan = TurnPlan | RoutePlan | AvoidPlan


@dataclass(frozen=True)
class Followed:
    """`unconned` has each waypoint whose turn has no conning, with how far along the line it lies."""

    line: Line
    model: Model
    depth_m: float | None
    frame: Frame | None = None
    progress: Progress | None = None
    unconned: tuple[tuple[int, float], ...] = ()
    end_m: float | None = None

    def depth_at(self, t_s: float) -> float | None:
        """The depth that her model has in the next turn, or the one that she is in."""
        bend = next((each for each in self.line.bends if each.end_s > t_s), None)
        return bend.depth_m if bend and bend.depth_m and self.model.can(Ability.DEPTH) else self.depth_m

    def place_of(self, lat_deg: float, lon_deg: float, along_m: float | None) -> complex:
        """A position in the plan's frame. Where legs cross, it is laid off from the one that she was last on."""
        if self.frame is None or self.progress is None:
            raise InputError("only a route lies on the chart. Give north_m and east_m from the plan's start.", "plan")
        way = 0j if along_m is None else complex(np.exp(1j * self.line.course_at(along_m)))
        return self.frame.position_m(*self.progress.on_leg(lat_deg, lon_deg, way))


def followed(ship: AnyShip, plan: AnyPlan, model: AnyModel) -> Followed:
    """The plan made ready. Guidance steers by the model that it was made on, unless the ship or `model` is another."""
    if not isinstance(plan, AnyPlan):
        raise InputError(f"a {type(plan).__name__} cannot be followed. Give a turn, a route or an evasion.", "plan")
    passage = plan.passage if isinstance(plan, RoutePlan) else None
    flown_in = plan.flown_in
    if flown_in is None or (not isinstance(plan, RoutePlan) and plan.orders and not plan.conning):
        why = plan.reason or "It cannot be made in fives."
        raise InputError(f"it has no conning to follow. {why} Plan one that fits.", "plan")
    (made_on, environment), vessel = flown_in, as_ship(ship)
    if vessel.length_m != made_on.loading.ship.length_m:
        raise InputError(f"it was made for {plan.model.ship}, not for {vessel.name}. Plan again for her.", "plan")
    same = model is None and (vessel is made_on.loading.ship or vessel == made_on.loading.ship)
    steers = made_on if same else make_model(vessel, model, plan.model.condition, needs=[Ability.HELM])
    depth_m = plan.depth_m if steers.can(Ability.DEPTH) else None
    if isinstance(plan, TurnPlan):
        return Followed(turn_line(plan, made_on, environment), steers, depth_m)
    if isinstance(plan, AvoidPlan):
        return Followed(avoid_line(plan, made_on, environment), steers, depth_m)
    assert passage is not None
    if unheld := [leg.from_waypoint for leg in plan.legs if leg.heading_deg is None]:
        raise InputError(f"she cannot hold the leg from waypoint {unheld[0]}. Plan one that fits.", "plan")
    frame = passage.frame
    line = route_line(passage, plan.turns)
    unconned = tuple(
        (turn.waypoint, line.nearest_m(frame.position_m(at, 0j), turn.from_deg)) for at, turn in unconned_turns(plan)
    )
    return Followed(line, steers, depth_m, frame, Progress(plan), unconned, float(line.along_m[-1]))
