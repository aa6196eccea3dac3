"""What the evasion planner gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from wheelover.models.orders import Order
from wheelover.models.track import NOT_IN_JSON, Track
from wheelover.planning.conning.steps import Conned, ConningStep
from wheelover.planning.plan import ManoeuvrePlan
from wheelover.traffic.encounter import Target, TargetLeg
from wheelover.traffic.picture import Picture
from wheelover.units import Array

NO_ALTERATION = "No one alteration clears."


@dataclass(frozen=True, kw_only=True)
class Passing:
    """One target: the encounter, and her closest approach before and after the evasion.

    `cpa_low_m` is her closest approach at the edge of the corridor, if there is one. `rule` is the number of the
    collision regulation that gives our `role`. `bow_crossing_m` is the range at which she crosses our heading, negative
    astern of us, and `we_pass` is "ahead", "astern", "her port side" or "her starboard side". If we stand on, rule 17
    lets us act from `may_act_s`, and binds us to by `must_act_s` if she would hit us. If she is still closing at
    the horizon, `cpa_m` is her range then, and `later_cpa_m` her real closest approach.
    """

    name: str
    bearing_deg: float
    range_m: float
    course_deg: float
    speed_kn: float
    length_m: float | None = None
    breadth_m: float | None = None
    dangerous: bool
    encounter: str
    role: str
    cpa_before_m: float
    tcpa_before_s: float
    cpa_m: float
    tcpa_s: float
    cpa_low_m: float | None = None
    rule: int | None = None
    status: str | None = None
    legs: Sequence[TargetLeg] = ()
    from_s: float = 0.0
    bow_crossing_before_m: float | None = None
    bow_crossing_m: float | None = None
    we_pass_before: str | None = None
    we_pass: str | None = None
    may_act_s: float | None = None
    must_act_s: float | None = None
    later_cpa_m: float | None = None
    later_tcpa_s: float | None = None

    @property
    def target(self) -> Target:
        """The ship herself."""
        motion = self.bearing_deg, self.range_m, self.course_deg, self.speed_kn
        return Target(*motion, self.name, self.length_m, self.breadth_m, self.status, self.legs, self.from_s)


@dataclass(frozen=True, kw_only=True)
class Option:
    """One action that clears every target, flown on her own model, and what it costs.

    She holds it until `clear_s`, when the dangerous targets are past and she can go back. `time_lost_s` and
    `extra_distance_m` are beside holding on, once she is back on her track at her speed. The three are None if no time
    to go back was found.
    """

    action: str
    start_s: float
    alteration_deg: float
    course_deg: float
    new_speed_kn: float | None
    orders: list[Order]
    cpa_m: float
    we_pass: str | None
    clear_s: float | None
    time_lost_s: float | None
    extra_distance_m: float | None


@dataclass(frozen=True)
class LossIgnored:
    """The alteration of a plan that ignores the speed lost in turning, the pass that it promises and the real one."""

    alteration_deg: float
    start_s: float
    promised_cpa_m: float
    cpa_m: float
    lowest_speed_kn: float
    allowed_for: bool  # whether the plan itself allows for the loss


@dataclass(frozen=True)
class Resume:
    """The earliest turn back to the old course that keeps every distance."""

    t_s: float
    course_deg: float
    orders: list[Order]
    conning: list[ConningStep] = field(default_factory=list)


@dataclass(frozen=True)
class ReturnToTrack:
    """From `t_s` she steers `course_deg`, and by `end_s` is back on her first track, `cross_track_m` off it."""

    t_s: float
    course_deg: float
    end_s: float
    cross_track_m: float
    orders: list[Order]
    track: Track


@dataclass(frozen=True, eq=False)
class SafeCourses:
    """By how much the worst target clears, a row for each start and a column for each alteration."""

    start_s: Array
    alteration_deg: Array
    room_m: Array


@dataclass(frozen=True)
class AvoidAlternatives:
    """The nearest that can be done: the widest pass, and the latest start that would have cleared, if any."""

    cpa_m: float
    alteration_deg: float
    start_s: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class ConnedEvasion(Conned):
    """An evasion's conning as flown: the nearest pass, each target's, and the latest start that still clears."""

    cpa_m: float
    latest_start_s: float
    targets: list[Passing] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class AvoidPlan(ManoeuvrePlan):
    """An evasion. If it is not `feasible`, the orders and track are those of the widest pass.

    `latest_start_s` is the last moment at which this same alteration still clears. `action` is "none", "alter",
    "slow", "stop", "slow and alter" or "alter twice"; `course_deg` and `alteration_deg` are those that she ends with.
    `options` begins with this action, and goes on with up to two others. `ruled_out` says why there are no more.
    `doubts` says why targets that are not listed, or not as listed, may be dangerous too.
    """

    nearest: AvoidAlternatives | None = None
    course_before_deg: float
    asked_cpa_m: float
    course_deg: float
    action: str = "none"
    alteration_deg: float = 0.0
    new_speed_kn: float | None = None
    latest_start_s: float | None = None
    resume: Resume | None = None
    return_to_track: ReturnToTrack | None = None
    safe_courses: SafeCourses | None = None
    targets: list[Passing]
    track: Track
    picture: Picture | None = None
    doubts: list[str] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
    ruled_out: list[str] = field(default_factory=list)
    speed_loss: LossIgnored | None = None
    horizon_s: float | None = None
    conned: ConnedEvasion | None = None
    # An action other than one alteration, as headings and speeds, before a closed form has them spelt out as helm.
    said: list[Order] = field(default_factory=list, metadata=NOT_IN_JSON, repr=False)
