"""One vessel's reports, each judged by whether it agrees with those before it."""

from dataclasses import dataclass
from itertools import combinations
from statistics import median

from wheelover.traffic.places import Place, step_m

USED, SUPERSEDED, JUMP = "used", "superseded", "jumps"

# A report agrees with a run if it is within this of her reckoning, plus what any turn could add in the time.
_NEAR_M, _COARSE_M, _SLOP_S = 100.0, 400.0, 5.0
_UNKNOWN_SPEED_MS = 20.0
_FINE_LASTS_S = 60.0
# A lone report is forgotten after this many that disagree with it, and a run of reports after this many.
_OUTLIVED_LONE, _OUTLIVED_RUN = 2, 10
_MOST_RUNS = 4
# Her motion is made good from places at least a step apart, over so long, and from no shorter a run than the least.
_TRAIL_STEP_S, _TRAIL_S, _LEAST_TRAIL_S = 4.0, 90.0, 10.0
# With fewer places than this, a wild one cannot be told from the rest.
LEAST_PLACES = 5
_LEAST_NOISE_M = 2.0


@dataclass(frozen=True, slots=True)
class Fix:
    """One report of a place. `heard_s` is when it came, and `late_s` how old it then was.

    The time is None if no clock had spoken yet, and her velocity None if it is not given. A `coarse` report gives way
    to a finer one.
    """

    heard_s: float | None
    place: Place
    velocity_ms: complex | None
    stale_s: float
    late_s: float = 0.0
    coarse: bool = False
    about: object = None

    @property
    def t_s(self) -> float | None:
        """When she was there."""
        return None if self.heard_s is None else self.heard_s - self.late_s


class Run:
    """Reports that agree with each other."""

    __slots__ = ("count", "last", "outlived", "trail")

    def __init__(self, fix: Fix) -> None:
        self.last, self.count, self.outlived = fix, 1, 0
        self.trail = [] if fix.t_s is None else [(fix.t_s, fix.place, fix.velocity_ms)]

    def agrees(self, fix: Fix) -> bool:
        """Whether she could have got there. With no clock, nothing says that she could not."""
        last = self.last
        if fix.t_s is None or last.t_s is None:
            return True
        span_s, velocity = fix.t_s - last.t_s, last.velocity_ms
        speed_ms = _UNKNOWN_SPEED_MS if velocity is None else max(abs(velocity), abs(fix.velocity_ms or 0))
        allowed_m = _NEAR_M + _COARSE_M * (fix.coarse or last.coarse) + (2 * speed_ms + 2) * (abs(span_s) + _SLOP_S)
        return abs(step_m(last.place, fix.place) - (velocity or 0) * span_s) <= allowed_m

    def take(self, fix: Fix) -> str:
        """Add a report that agrees, unless a better one is already held."""
        last, span_s = self.last, (fix.t_s or 0.0) - (self.last.t_s or 0.0)
        self.outlived = 0
        if -_FINE_LASTS_S <= span_s < 0 or (fix.coarse and not last.coarse and abs(span_s) < _FINE_LASTS_S):
            return SUPERSEDED
        self.count += fix.place != last.place or span_s > 2
        self.last, trail = fix, self.trail
        if span_s < 0:
            trail.clear()
        if fix.t_s is not None and (not trail or fix.t_s - trail[-1][0] >= _TRAIL_STEP_S):
            trail.append((fix.t_s, fix.place, fix.velocity_ms))
            while len(trail) > LEAST_PLACES and fix.t_s - trail[1][0] >= _TRAIL_S:
                del trail[0]
        return USED

    def made_good_ms(self) -> complex | None:
        """Her velocity from her successive places: the median of the slopes between them, as Theil and Sen have it."""
        slopes = [
            step_m(start, end) / (end_s - start_s)
            for (start_s, start, _), (end_s, end, _) in combinations(self.trail, 2)
            if end_s - start_s >= _LEAST_TRAIL_S
        ]
        return complex(median(each.real for each in slopes), median(each.imag for each in slopes)) if slopes else None

    def strays_m(self, after_s: float, clock_step_s: float) -> float:
        """How far she may be from that reckoning after a time, if her places were timed by a clock of such steps."""
        velocity = self.made_good_ms()
        if velocity is None or len(self.trail) < LEAST_PLACES:
            return _UNKNOWN_SPEED_MS * after_s
        last_s, last = self.last.t_s or 0.0, self.last.place
        off = [step_m(last, place) - velocity * (t_s - last_s) for t_s, place, _ in self.trail]
        line_m = complex(median(each.real for each in off), median(each.imag for each in off))
        scatter_m = _LEAST_NOISE_M + 3 * sorted(abs(each - line_m) for each in off)[-2]
        span_s = self.trail[-1][0] - self.trail[0][0]
        return abs(line_m) + abs(velocity) * clock_step_s + scatter_m * (1 + after_s / span_s)


class VesselTrack:
    """Every run of reports under one name. There is more than one after a wild fix, or if two ships share a number.

    `unclocked_s` is how long she has run along her course while the feed's clock stood still.
    """

    __slots__ = ("_first_places", "latest", "runs", "unclocked_s")

    def __init__(self, fix: Fix) -> None:
        self.runs, self.latest = [Run(fix)], fix
        self._first_places, self.unclocked_s = [fix.place], 0.0

    def _time_by_her_run(self, fix: Fix) -> None:
        if fix.heard_s != self.latest.heard_s:
            self._first_places, self.unclocked_s = [], 0.0
        elif (velocity := self.runs[0].made_good_ms() if fix.velocity_ms is None else fix.velocity_ms) and abs(
            velocity
        ) > 2:
            # Her step from each earlier place, in seconds along her course and across it. One of them may be wild.
            steps = (step_m(place, fix.place) / velocity for place in self._first_places)
            self.unclocked_s = max([self.unclocked_s, *(abs(s.real) for s in steps if abs(s.imag) < 0.2 * abs(s.real))])
        self._first_places += [fix.place] * (len(self._first_places) < _MOST_RUNS)

    def take(self, fix: Fix) -> str:
        """Judge a report, and say what became of it."""
        self._time_by_her_run(fix)
        self.latest = fix
        own = next((run for run in self.runs if run.agrees(fix)), None)
        outcome = own.take(fix) if own else JUMP
        if len(self.runs) > 1 or own is None:
            own = own or Run(fix)
            others = [run for run in self.runs if run is not own]
            for run in others:
                run.outlived += own.count > 1 and outcome == USED
            kept = [run for run in others if run.outlived < (_OUTLIVED_RUN if run.count > 1 else _OUTLIVED_LONE)]
            self.runs = sorted([own, *kept], key=lambda run: run.count == 1)[:_MOST_RUNS]
        return outcome

    def believed(self) -> list[Run]:
        """The runs that are borne out, latest first. A lone report counts only if nothing fresh contradicts it."""
        if len(self.runs) == 1:
            return self.runs
        if self.unclocked_s > self.latest.stale_s / 6:
            return self.runs[:1]  # with the clock stopped, her own run looks like jumps
        now_s = self.latest.heard_s or 0.0
        fresh = [run for run in self.runs if abs(now_s - (run.last.heard_s or now_s)) <= run.last.stale_s]
        return [run for run in fresh if run.count > 1] or fresh or self.runs[:1]
