"""The different actions that clear the traffic, and what each costs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from wheelover.models.orders import Order
from wheelover.models.swing import CannotSteerError
from wheelover.planning.avoid.alterations import EvasionSearch
from wheelover.planning.avoid.manoeuvres import STEADY_LENGTHS, Manoeuvres, path_of
from wheelover.planning.avoid.passings import how_passed
from wheelover.planning.avoid.plan import NO_ALTERATION, AvoidPlan, Option
from wheelover.planning.avoid.slow_or_turn_twice import Evasion, first_clearing, slowing, slowing_and_altering, stopping
from wheelover.planning.avoid.stand_on import standing_on_until_s
from wheelover.planning.avoid.way_back import moments, steering
from wheelover.units import side_name

MOST_OPTIONS = 3
# The cost of regaining her track is that of closing it at this angle.
_CLOSING = math.radians(30.0)
# An action is drawn out if it lasts so many times as long as the danger would, and so long again.
_DRAWN_OUT, _DRAWN_OUT_S = 4.0, 3600.0


def with_options(
    search: EvasionSearch, plan: AvoidPlan, sides: Sequence[float], least_deg: float
) -> tuple[AvoidPlan, Evasion | None]:
    """The plan with its own cost and the next best actions of other kinds; and any that should replace it.

    The rules allow turns to those `sides`.
    """
    offer = _Offer(search, plan)
    own = offer.costed(Evasion(plan.action, plan.orders, 0.0, plan.alteration_deg, plan.new_speed_kn), offer.start_s)
    others: list[tuple[Evasion, Option]] = []
    try:
        for evasion, start_s in islice(offer.others(sides, least_deg), MOST_OPTIONS - 1):
            others.append((evasion, offer.costed(evasion, start_s)))
    except CannotSteerError as error:
        offer.ruled_out.append(str(error))
    others.sort(key=lambda each: math.inf if each[1].time_lost_s is None else each[1].time_lost_s)
    options = [replace(own, orders=plan.orders), *(option for _, option in others)]
    now = [(evasion, each) for evasion, each in others if each.start_s == offer.start_s and not offer.drawn_out(each)]
    warnings = list(plan.warnings)
    if offer.drawn_out(own):
        cure = f" The option to {now[0][1].action} is over sooner." if now else ""
        warnings.append(f"This action puts the danger off more than it ends it, so it has to be held for long.{cure}")
    astern = (evasion for evasion, each in now if not offer.crosses_ahead(each))
    better = next(astern, None) if offer.crosses_ahead(own) else None
    return replace(plan, options=options, ruled_out=offer.ruled_out, warnings=warnings), better


class _Offer:
    """The actions that could be offered beside one plan."""

    def __init__(self, search: EvasionSearch, plan: AvoidPlan) -> None:
        self.search, self.plan, self.start_s = search, plan, plan.start_s or 0.0
        self.manoeuvres = Manoeuvres(search)
        self.dangerous = [number for number, each in enumerate(plan.targets) if each.dangerous]
        self.threats = search.among(self.dangerous, search.wanted_m[self.dangerous])
        self.ruled_out = list(plan.ruled_out)

    def others(self, sides: Sequence[float], least_deg: float) -> Iterator[tuple[Evasion, float]]:
        """The mildest of each kind that clears and that the rules allow, and its start; the better kinds first."""
        plan, manoeuvres, start_s = self.plan, self.manoeuvres, self.start_s
        if (later_s := math.ceil(standing_on_until_s(plan))) > start_s and sides:
            yield from self._altering(sides[0], least_deg, later_s)
        if plan.action not in ("slow", "stop") and manoeuvres.can_slow:
            slower = [*slowing(manoeuvres, start_s), *stopping(manoeuvres, start_s)]
            if evasion := first_clearing(manoeuvres, slower):
                yield evasion, start_s
            elif not {"slowing", "stopping"} & self.search.barred.keys():
                self.ruled_out.append("Slowing or stopping the engine does not clear by itself.")
        rules = {plan.targets[number].rule for number in self.dangerous}
        for side in () if NO_ALTERATION in plan.ruled_out else (1.0, -1.0):
            if (plan.action == "alter" and side * plan.alteration_deg > 0) or (side > 0 and plan.ruled_out):
                continue
            if side not in sides or (side < 0 and 14 in rules):
                rule = 19 if 19 in rules else 17 if side not in sides else 14
                self.ruled_out.append(f"Rule {rule} is against a turn to {side_name(side)}.")
            else:
                yield from self._altering(side, least_deg, start_s)
        if plan.action == "alter" and manoeuvres.can_slow:
            size_deg = 5.0 * math.ceil(abs(plan.alteration_deg) / 5)
            sizes = sorted({min(max(least_deg, 10.0), size_deg), size_deg})
            both = slowing_and_altering(manoeuvres, np.copysign(sizes, plan.alteration_deg).tolist(), start_s)
            if evasion := first_clearing(manoeuvres, both):
                yield evasion, start_s

    def _altering(self, side: float, least_deg: float, start_s: float) -> Iterator[tuple[Evasion, float]]:
        change_deg = self.search.first_round(side, least_deg, start_s)
        if change_deg is None and f"a turn to {side_name(side)}" in self.search.barred:
            return
        if change_deg is None:
            when = " after standing on" * (start_s > self.start_s)
            self.ruled_out.append(f"No turn of up to 90° to {side_name(side)} clears{when}.")
            return
        orders = self.search.orders(change_deg, start_s)
        track = self._flying(Evasion("alter", orders, change_deg, change_deg)).track(orders)
        ways = how_passed(self.threats.targets, track, self.threats.traffic.on_path(path_of(track))[1])[1]
        roles = [(self.plan.targets[number].role, self.plan.targets[number].rule) for number in self.dangerous]
        if (("give way", 15), "ahead") in zip(roles, ways, strict=True):
            self.ruled_out.append(f"A turn to {side_name(side)} would cross ahead, which rule 15 is against.")
        else:
            yield Evasion("alter", orders, change_deg, change_deg), start_s

    def _flying(self, evasion: Evasion) -> Manoeuvres:
        """A closed form has other constants for port helm than for starboard."""
        if evasion.action != "alter":
            return self.manoeuvres
        return Manoeuvres(self.search, self.search.alteration(evasion.change_deg).swing.orders[0].rudder_deg)

    def drawn_out(self, option: Option) -> bool:
        """Whether she would run beside the danger far longer than it would have lasted."""
        danger_s = max(self.plan.targets[number].tcpa_before_s for number in self.dangerous)
        return (option.clear_s or math.inf) > _DRAWN_OUT * danger_s + _DRAWN_OUT_S

    def crosses_ahead(self, option: Option) -> bool:
        """Whether she would cross ahead of ships that she keeps clear of under rule 18."""
        roles = {(self.plan.targets[number].role, self.plan.targets[number].rule) for number in self.dangerous}
        return option.we_pass == "ahead" and roles == {("give way", 18)}

    def costed(self, evasion: Evasion, start_s: float) -> Option:
        """That action, flown until the dangerous targets are past and then back to her course and speed."""
        manoeuvres = self._flying(evasion)
        track = manoeuvres.track(evasion.orders)
        cpas, tcpas = self.threats.traffic.on_path(path_of(track))
        clear_s, time_lost_s, extra_m = self._cost(manoeuvres, evasion.orders, float(tcpas.max()))
        return Option(
            action=evasion.action,
            start_s=start_s,
            alteration_deg=evasion.change_deg,
            course_deg=self.manoeuvres.heading(evasion.change_deg),
            new_speed_kn=evasion.speed_kn,
            orders=manoeuvres.spelt_out(evasion.orders),
            cpa_m=float(cpas.min()),
            we_pass=how_passed(self.threats.targets, track, tcpas)[1][int(cpas.argmin())],
            clear_s=clear_s,
            time_lost_s=time_lost_s,
            extra_distance_m=extra_m,
        )

    def _cost(
        self, manoeuvres: Manoeuvres, orders: list[Order], passed_s: float
    ) -> tuple[float, float, float] | tuple[None, None, None]:
        speed_ms = abs(self.search.velocity_ms)
        earliest_s = orders[-1].t_s + 5 * manoeuvres.length_s
        for t_s in moments(manoeuvres, earliest_s, passed_s):
            if t_s < passed_s - 1:
                continue
            track = manoeuvres.track(orders + steering(manoeuvres, orders, t_s, 0.0))
            if manoeuvres.room_on(track) >= -0.3:
                places = manoeuvres.made_good_m(track)[
                    : track.t_s.searchsorted(t_s + STEADY_LENGTHS * manoeuvres.length_s)
                ]
                back_m = abs(places[-1].imag) * math.tan(_CLOSING / 2)
                behind_m = speed_ms * track.t_s[len(places) - 1] - places[-1].real
                longer_m = np.abs(np.diff(places)).sum() - places[-1].real
                return t_s, float(behind_m + back_m) / speed_ms, float(longer_m + back_m)
        return None, None, None
