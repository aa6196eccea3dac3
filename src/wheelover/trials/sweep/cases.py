"""What a sweep varies, and the values of each of its cases."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.environment import Current, Environment, Waves, Wind
from wheelover.ship.particulars import as_stored, particular_kinds, particular_name
from wheelover.ship.schema import Ship
from wheelover.trials.sweep.variants import check_alone

MAX_CASES = 10_000_000
MAX_VALUES = 1_000_000
WEATHER = {"wind": Wind, "waves": Waves, "current": Current}
SETTINGS = ("condition", "speed_kn", "depth_m", *WEATHER, "rudder_deg")

Case = tuple[Any, ...]


@dataclass(frozen=True)
class Between:
    """A range of values for `sweep`, in the unit of the name that is varied.

    Attributes:
        low: One end.
        high: The other end.
        count: How many evenly spaced values, with both ends. With none, a sample draws from anywhere between.
    """

    low: float
    high: float
    count: int | None = None


Axis = list[Any] | Between


@dataclass(frozen=True)
class Cases:
    """A grid, in which the last name changes fastest, or a sample if there is a seed. No case depends on another."""

    axes: dict[str, Axis]
    count: int
    seed: int | None

    def part(self, first: int, last: int) -> list[Case]:
        """The values of the cases from `first` up to `last`, counted from zero."""
        if self.seed is None:
            lists = [axis for axis in self.axes.values() if isinstance(axis, list)]
            columns, rest = [], np.arange(first, last)
            for values in reversed(lists):
                rest, places = np.divmod(rest, len(values))
                columns.append([values[place] for place in places.tolist()])
            return list(zip(*reversed(columns), strict=True))
        stream = np.random.PCG64(self.seed).advance(first * len(self.axes))
        shares = np.random.Generator(stream).random((last - first, len(self.axes))).T
        return list(zip(*map(_drawn, self.axes, self.axes.values(), shares), strict=True))


def _drawn(name: str, axis: Axis, shares: np.ndarray) -> list[Any]:
    if isinstance(axis, list):
        return [axis[place] for place in (shares * len(axis)).astype(int).tolist()]
    low, high = sorted((axis.low, axis.high))
    if particular_kinds().get(name) is int:
        return (low + (shares * (high - low + 1)).astype(int)).tolist()
    return np.clip(low + shares * (high - low), low, high).tolist()


def whole_number(field: str, value: Any, low: int, high: int) -> int:
    """`value` as an int, or a refusal."""
    if not check_range(field, value, low, high).is_integer():
        raise InputError(f"{value:g} is not a whole number. Give one from {low} to {high}.", field)
    return int(value)


def plan_cases(ship: Ship, vary: Mapping[str, Any], sample: int | None, seed: int) -> Cases:
    """The cases that `vary` asks for. A value that no ship could have is refused before any is run."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError("there is nothing to vary. Name a particular and its values, such as rudder.area_m2.", "vary")
    axes: dict[str, Axis] = {}
    for spelt, given in vary.items():
        name = None
        try:
            name = particular_name(spelt, SETTINGS)
            if name in axes:
                raise InputError("it is given twice. Keep one.")
            axes[name] = _axis(ship, name, given, sample is not None)
        except InputError as error:
            named = name is None or name in error.message
            raise InputError(error.message if named else f"in {name}, {error.message}", "vary") from None
    if sample is not None:
        return Cases(axes, whole_number("sample", sample, 1, MAX_CASES), whole_number("seed", seed, 0, 2**32 - 1))
    count = math.prod(len(axis) for axis in axes.values() if isinstance(axis, list))
    if count > MAX_CASES:
        raise InputError(
            f"the grid has {count:,} cases, more than the limit of {MAX_CASES:,}. Give fewer values, or take a sample.",
            "vary",
        )
    return Cases(axes, count, None)


def _axis(ship: Ship, name: str, given: Any, sampled: bool) -> Axis:
    if isinstance(given, Between):
        if name == "condition" or name in WEATHER:
            raise InputError("a range has no meaning. List its values.")
        low, high = _checked(ship, name, [check_range(name, end, -1e12, 1e12) for end in (given.low, given.high)])
        if given.count is None:
            if not sampled:
                raise InputError(
                    f"a grid needs the number of values too. Give it third, as in {low:g}:{high:g}:5, or take a sample."
                )
            return Between(low, high)
        given = np.linspace(low, high, whole_number(name, given.count, 2, MAX_VALUES)).tolist()
    if isinstance(given, (set, frozenset)):
        raise InputError("a set has no order. Give a list.")
    several = isinstance(given, Iterable) and not isinstance(given, str)
    values = list(islice(given, MAX_VALUES + 1)) if several else [given]
    if not 0 < len(values) <= MAX_VALUES:
        raise InputError(f"there are {'too many' if values else 'no'} values. Give from 1 to {MAX_VALUES:,}.")
    return _checked(ship, name, values)


def _checked(ship: Ship, name: str, values: Sequence[Any]) -> list[Any]:
    if name == "condition":
        return [ship.loading(str(value)).name for value in values]
    if name in WEATHER or name == "depth_m":
        for value in values:
            if Environment(**{name: value}).varies:
                raise InputError("a function cannot stand in a table. Give values that are the same everywhere.")
        return [value if value is None or name in WEATHER else float(value) for value in values]
    if name == "speed_kn":
        return [check_range(name, value, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn") for value in values]
    if name == "rudder_deg":
        return [check_range(name, value, 1, 90, "°") for value in values]
    stored = [as_stored(name, check_range(name, value, -1e12, 1e12)) for value in values]
    # The schema bounds each number by an interval, so the two ends speak for all, but for a fraction in a count.
    kind = particular_kinds()[name]
    for value in (min(stored), max(stored), *islice((each for each in stored if type(each) is not kind), 1)):
        check_alone(ship, name, value)
    return stored
