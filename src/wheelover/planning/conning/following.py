"""Many ships at once, each being conned along a stretch of the line: a row for each stretch, a column for each ship."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from wheelover.cores import in_threads
from wheelover.models.solver.layout import Record
from wheelover.planning.conning.correcting import FIVE, MATTERS, Manner
from wheelover.planning.conning.layout import CON, LOOK, PLANNED, RULES, RUN, SHIP, STEP_ON
from wheelover.planning.conning.steering import STEP, Steering
from wheelover.planning.conning.stretch import SPACING
from wheelover.units import Array


@dataclass
class Motion:
    """Where each ship is along her stretch and to starboard of it, and how she moves, in the stand-in's units.

    `order` is the helm last ordered, `since` how long ago, and `cued` the place of the last cue that was obeyed.
    `carried` is the helm that she is believed to carry beyond the model's.
    """

    along: Array
    aside: Array
    heading: Array
    v: Array
    r: Array
    rudder: Array
    order: Array
    since: Array
    cued: Array
    carried: Array


@dataclass(frozen=True)
class Unknowns:
    """How each ship differs from the plan's: her stand-in, the error in the current as north and east, how late her
    cues are obeyed, and a helm that she carries. `turning` is None for the model's own ship."""

    turning: Array | None = None
    north: Any = 0.0
    east: Any = 0.0
    late: Any = 0.0
    carried: Any = 0.0


class Following:
    """Steps them all together. `motion` is kept up to date, and so is how each moves against the plan.

    That is her `crab` angle, her speed `ahead` along the line, her `course_error`, and the `correction` of the helm
    that would bring her back to it.
    """

    def __init__(
        self, stretches: Sequence[Record], steering: Steering, manner: Manner, motion: Motion, unknowns: Unknowns
    ) -> None:
        self.manner, self._ships = manner, np.zeros(motion.along.shape, SHIP)
        sizes = np.array([[len(each)] for each in stretches])
        ends = sizes.cumsum()[:, None]
        given = vars(motion) | {"before": motion.order, "first": ends - sizes, "last": ends - 1}
        given |= {"north": unknowns.north, "east": unknowns.east, "late": unknowns.late}
        for name, values in (given | {"really_carried": unknowns.carried}).items():
            self._ships[name] = values
        self.motion = Motion(**{name: self._ships[name] for name in vars(motion)})
        self.crab, self.ahead = self._ships["crab"], self._ships["ahead"]
        self.course_error, self.correction = self._ships["course_error"], self._ships["correction"]
        settings = vars(manner) | {"step": STEP, "spacing": SPACING, "five": FIVE, "matters": MATTERS}
        settings |= {"learning": steering.learning, "bite": steering.bite, "slows": steering.drift_scale == 1}
        rules = np.array([tuple(settings[name] for name in RULES.names or ())], RULES)
        own = steering.turning[None] if unknowns.turning is None else unknowns.turning
        places = stretches[0] if len(stretches) == 1 else np.concatenate(stretches)
        self._fixed = places, rules, np.array(steering.turning, order="C"), np.array(own, order="C")
        self._work(LOOK)

    def _work(self, action: int, within: float = STEP) -> None:
        kernel()(action, self._ships, *self._fixed, within, np.empty((0, 0)), np.empty((0, 0, 0, 0)))

    def con(self, within: float = STEP) -> None:
        """Give the orders that fall due before she is next looked at, `within` from now."""
        self._work(CON, float(within))

    def step(self) -> None:
        """Move every ship on by one step under her orders."""
        self._work(STEP_ON)

    def run(self, marks: Array) -> Array:
        """Con each past the marks of her stretch. Gives at each how far aside she is, her crab angle and her order."""
        seen, marks = np.empty((*self._ships.shape, 3, marks.shape[1])), np.ascontiguousarray(marks)

        def run(rows: slice) -> None:
            kernel()(RUN, self._ships[rows], *self._fixed, STEP, marks[rows], seen[rows])

        in_threads(run, [slice(row, row + 1) for row in range(len(marks))])
        return seen


@cache
def kernel() -> Callable[..., None]:
    """The compiled entry point, which is loaded or compiled on first use."""
    from wheelover.planning.conning.compiled import work

    records = np.empty((0, 0), SHIP), np.empty(0, PLANNED), np.empty(0, RULES)
    work(LOOK, *records, np.empty((0, 0)), np.empty((0, 0, 0)), STEP, np.empty((0, 0)), np.empty((0, 0, 0, 0)))
    return work
