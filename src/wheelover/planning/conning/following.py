"""Many ships at once, each being conned along a stretch of the line: a row for each stretch, a column for each ship."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from wheelover.cancelling import stop_if_cancelled
from wheelover.cores import in_threads
from wheelover.models.solver.layout import Record
from wheelover.planning.conning.correcting import FIVE, MATTERS, Manner
from wheelover.planning.conning.layout import CON, LOOK, PLANNED, RULES, RUN, SHIP, STEP_ON, Planned
from wheelover.planning.conning.steering import STEP, Steering
from wheelover.planning.conning.stepping import con, locate, look, move_on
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


class _Packed(NamedTuple):
    ships: Record
    places: Record
    rules: Record
    coefficients: Array


def _packed(
    stretches: Sequence[Record], steering: Steering, manner: Manner, motion: Motion, unknowns: Unknowns, most_steps: int
) -> _Packed:
    ships, sizes = np.zeros(motion.along.shape, SHIP), np.array([[len(each)] for each in stretches])
    ends = sizes.cumsum()[:, None]
    given = vars(motion) | {"before": motion.order, "first": ends - sizes, "last": ends - 1}
    given |= {"north": unknowns.north, "east": unknowns.east, "late": unknowns.late, "really_carried": unknowns.carried}
    for name, values in given.items():
        ships[name] = values
    rules = vars(manner) | {
        "step": STEP,
        "spacing": SPACING,
        "five": FIVE,
        "matters": MATTERS,
        "most_steps": most_steps,
    }
    rules |= {"learning": steering.learning, "bite": steering.bite, "slows": steering.drift_scale == 1}
    own = steering.turning[None] if unknowns.turning is None else unknowns.turning
    return _Packed(
        ships,
        stretches[0] if len(stretches) == 1 else np.concatenate(stretches),
        np.array([tuple(rules[name] for name in RULES.names or ())], RULES),
        np.ascontiguousarray(np.concatenate([own, own[:, 1:2] - steering.turning[1]], axis=1)),
    )


@cache
def kernel() -> Callable[..., None]:
    """The compiled steps. Loading them takes a second, so only a process that will con many ships asks for them."""
    from wheelover.planning.conning.compiled import work

    records = np.empty((0, 0), SHIP), np.empty(0, PLANNED), np.empty(0, RULES)
    work(LOOK, *records, np.empty((0, 0, 0)), STEP, np.empty((0, 0)), np.empty((0, 0, 0, 0)))
    return work


class Following:
    """Steps a few ships by hand. `motion` is kept up to date, and so is how each moves against the plan.

    That is her `crab` angle, her speed `ahead` along the line, her `course_error`, and the `correction` of the helm
    that would bring her back to it.
    """

    def __init__(
        self, stretches: Sequence[Record], steering: Steering, manner: Manner, motion: Motion, unknowns: Unknowns
    ) -> None:
        self.manner, self._packed = manner, _packed(stretches, steering, manner, motion, unknowns, 0)
        ships = self._packed.ships
        self.motion = Motion(**{name: ships[name] for name in vars(motion)})
        self.crab, self.ahead = ships["crab"], ships["ahead"]
        self.course_error, self.correction = ships["course_error"], ships["correction"]
        self._work(LOOK)

    def _work(self, action: int, span: float = STEP) -> None:
        kernel()(action, *self._packed, span, np.empty((0, 0)), np.empty((0, 0, 0, 0)))

    def con(self, within: float = STEP) -> None:
        """Give the orders that fall due before she is next looked at, `within` from now."""
        self._work(CON, float(within))

    def step(self) -> None:
        """Move every ship on by one step under her orders."""
        self._work(STEP_ON)


def conned_past(
    marks: Array, stretches: Sequence[Record], steering: Steering, manner: Manner, motion: Motion, unknowns: Unknowns
) -> Array:
    """Con each ship past the marks of her stretch. One that makes next to no way is left where she has got to.

    Returns, for each stretch and ship, rows of how far aside she is at each mark, her crab angle, and her order.
    """
    packed = _packed(stretches, steering, manner, motion, unknowns, math.ceil(4 * marks.max() / STEP))
    seen = _one_by_one(packed, marks) if kernel.cache_info().currsize else _side_by_side(packed, marks)
    # The two ways differ in their last digits, and must give one answer.
    return seen.astype(np.float32).astype(float)


def _one_by_one(packed: _Packed, marks: Array) -> Array:
    seen, marks = np.empty((*packed.ships.shape, 3, marks.shape[1])), np.ascontiguousarray(marks)

    def run(rows: slice) -> None:
        for action in (LOOK, RUN):
            kernel()(action, packed.ships[rows], *packed[1:], STEP, marks[rows], seen[rows])

    stop_if_cancelled()
    in_threads(run, [slice(row, row + 1) for row in range(len(marks))])
    return seen


def _side_by_side(packed: _Packed, marks: Array) -> Array:
    ships = SimpleNamespace(**{name: packed.ships[name].copy() for name in SHIP.names or ()})
    rules = SimpleNamespace(**{name: packed.rules[name][0].tolist() for name in RULES.names or ()})
    table = packed.places.view(float).reshape(len(packed.places), -1).T.copy()
    coefficients, steps = packed.coefficients.transpose(1, 2, 0)[:, :, None].copy(), []
    while True:
        stop_if_cancelled()
        past = locate(ships, rules)
        plan = Planned(*table.take(ships.place.astype(np.intp), axis=1))
        look(ships, plan, rules, past)
        con(ships, plan, rules, STEP)
        steps.append((ships.along, ships.aside, ships.crab, ships.order))
        if len(steps) > rules.most_steps or (ships.along > marks[:, -1:]).all():
            break
        move_on(ships, plan, rules, coefficients)
    along, aside, crab, order = np.array(steps).transpose(1, 2, 3, 0)
    # One search serves every ship, if each has a range of distances to herself.
    numbers = np.arange(along[..., 0].size).reshape(*along.shape[:2], 1)
    apart = numbers * (along.max() + marks.max() + 2)
    before = (along + apart).ravel().searchsorted(marks[:, None] + apart, "right") - 1
    before = np.minimum(before, (numbers + 1) * len(steps) - 2)
    (since, until), *pairs = ((each.ravel()[before], each.ravel()[before + 1]) for each in (along, aside, crab))
    share = np.minimum((marks[:, None] - since) / (until - since), 1.0)
    return np.stack([*(low + share * (high - low) for low, high in pairs), order.ravel()[before]], axis=2)
