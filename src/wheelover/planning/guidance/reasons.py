"""What lies ahead of her, why the helm is as it is, and what to warn of."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wheelover.planning.conning.correcting import FIVE
from wheelover.planning.conning.following import Following
from wheelover.planning.conning.line import Bend
from wheelover.planning.conning.steering import STEP
from wheelover.planning.guidance.advice import NextTurn, Outlook
from wheelover.planning.guidance.followed import Followed
from wheelover.planning.swept import breadth_m
from wheelover.units import side_name

# She is looked ahead for this long. She is conned through this many steps of that, at least and at most.
_AHEAD_S, _LEAST_STEPS, _MOST_STEPS = 240.0, 28, 40
_FURTHEST_STEPS = 200
# With no cross-track limit, a turn can no longer be made when she would run this many beams beyond the new leg.
_BEYOND_BEAMS = 2.0
_OTHER_SPEED = 0.25
_WARNED_LENGTHS = 15.0


@dataclass(frozen=True)
class Situation:
    """Her place along + i to starboard of the line, her error of course, and the correction that it takes, in radians.

    `helm_deg` is the helm advised and `planned_deg` the plan's. `pace` is her speed as a share of the plan's.
    """

    plan: Followed
    place_m: complex
    off_course: float
    correction: float
    helm_deg: float
    planned_deg: float
    pace: float

    @cached_property
    def t_s(self) -> float:
        """When the plan has her here."""
        return float(self.plan.line.time_at(self.place_m.real))

    @cached_property
    def turning(self) -> Bend | None:
        """The turn that she is in."""
        return next((each for each in self.plan.line.bends if each.steps[0].t_s <= self.t_s < each.end_s), None)

    @cached_property
    def coming(self) -> Bend | None:
        """The turn whose wheel-over lies ahead."""
        return next((each for each in self.plan.line.bends if each.steps[0].t_s > self.t_s), None)

    @property
    def engine(self) -> str | None:
        """The last order on the telegraph that has fallen due."""
        due = [
            step for bend in self.plan.line.bends[:1] for step in bend.steps if step.engine and step.t_s <= self.t_s + 1
        ]
        return due[-1].words if due else None

    def next_turn(self, ground_ms: float) -> NextTurn | None:
        """The next wheel-over, at her present speed."""
        if (bend := self.coming) is None:
            return None
        to_go_m = float(self.plan.line.along_at(bend.steps[0].t_s)) - self.place_m.real
        return NextTurn(bend.steps[0].words, bend.course_deg, to_go_m, to_go_m / ground_ms, bend.waypoint, bend.name)


def look_ahead(following: Following, now: Situation, since_m: float, length_s: float) -> tuple[Outlook, float]:
    """Her way if the advice is followed; and how far outside her present turn even all her helm would take her."""
    motion, line, side = following.motion, now.plan.line, now.turning.side if now.turning else 0.0
    seen, beyond = [], 0.0
    for _ in range(min(max(math.ceil(_AHEAD_S / length_s / STEP), _LEAST_STEPS), _MOST_STEPS)):
        seen.append((motion.along[0, 0], motion.aside[0, 0], motion.heading[0, 0]))
        if side:
            beyond = max(beyond, -side * float(motion.aside[0, 1]))
            motion.order[0, 1] = side * following.manner.most
            side *= side * following.course_error[0, 1] < 0.5
        following.step()
        following.con()
    along, aside, heading = np.array(seen).T
    # Further than that she is taken to be on the line.
    more = STEP * np.arange(1, min(math.ceil(_AHEAD_S / length_s / STEP), _FURTHEST_STEPS) - len(seen) + 1)
    onward = along[-1] + more * float(following.ahead[0, 0])
    planned = np.radians(line.at(line.knots.heading_deg, line.time_at(since_m + onward * line.length_m)))
    along, aside, heading = (
        np.append(along, onward),
        np.append(aside, aside[-1] * np.exp(-more / 2)),
        np.append(heading, planned),
    )
    along_m = since_m + along * line.length_m
    path_m = line.position_at(along_m) + 1j * np.exp(1j * line.course_at(along_m)) * aside * line.length_m
    t_s = STEP * length_s * np.arange(len(along))
    return Outlook(t_s, path_m.real, path_m.imag, np.degrees(heading) % 360), beyond * line.length_m


def reason(now: Situation) -> str:
    """Why that helm."""
    aside_m, bend = now.place_m.imag, now.turning
    off = f"She is {abs(aside_m):.0f} m to {side_name(aside_m)} of the track"
    if abs(aside_m) < breadth_m(now.plan.model.loading.ship) / 10:
        off = "She is on the track"
    if abs(now.correction) >= FIVE / 2:
        off += f", and drawing to {side_name(now.off_course)}" * (abs(now.off_course) > math.radians(0.5))
        # A correction explains the helm only once it has been ordered.
        if math.copysign(1, now.correction) * math.radians(now.helm_deg - now.planned_deg) >= FIVE / 2:
            more = now.helm_deg * now.correction > 0
            helm = f"more {side_name(now.helm_deg)}" if more else f"less {side_name(now.planned_deg)}"
            return f"{off}: she needs {helm} helm than was planned."
    if bend is None:
        due = now.coming if _wheel_over(now) else None
        return f"{off}. Wheel over for {due.course_deg:03.0f}°." if due else f"{off}. Hold the leg."
    doing = "Checking her swing" if now.helm_deg * bend.side < 0 else "Turning" if now.helm_deg else "Steadying her"
    return f"{off}. {doing} for {bend.course_deg:03.0f}°."


def _wheel_over(now: Situation) -> bool:
    bend, length_s = now.coming, now.plan.line.length_m / float(now.plan.line.knots.engine_ms[0])
    return bend is not None and bend.steps[0].t_s - now.t_s < 0.3 * length_s and now.helm_deg * bend.side > 0


def warnings_for(now: Situation, beyond_m: float) -> tuple[list[str], bool]:
    """What to know now, and whether the turn can still be made."""
    ship, bend, warnings = now.plan.model.loading.ship, now.turning, []
    limit_m = bend.limit_m if bend else None
    can_make = beyond_m <= (limit_m - breadth_m(ship) / 2 if limit_m else _BEYOND_BEAMS * breadth_m(ship))
    if bend and not can_make:
        past = f", past the limit of {limit_m:.0f} m" if limit_m else ""
        warnings.append(
            f"The turn can no longer be made: even with all her helm she runs {beyond_m:.0f} m to "
            f"{side_name(-bend.side)} of the track{past}."
        )
    elif abs(now.place_m.imag) > ship.length_m:
        warnings.append(
            f"She is {abs(now.place_m.imag):.0f} m off the track. The way back is over water that was not planned."
        )
    elif abs(now.helm_deg) + 1 > now.plan.model.most_helm_deg:
        warnings.append("She has no more helm in hand.")
    warnings += [
        f"The turn at waypoint {number} does not fit, and has no conning. Do not rely on the advice there."
        for number, along_m in now.plan.unconned
        if abs(along_m - now.place_m.real) < _WARNED_LENGTHS * ship.length_m
    ]
    if abs(now.pace - 1) > _OTHER_SPEED and now.engine is None:
        warnings.append(f"She makes {now.pace:.0%} of the planned speed.")
    if now.plan.end_m is not None and now.place_m.real > now.plan.end_m:
        warnings.append("She is past the end of the route.")
    return warnings, can_make
