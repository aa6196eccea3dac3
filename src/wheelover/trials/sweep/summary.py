"""What a sweep found, gathered row by row so that the table is never held whole."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress, islice

from wheelover.models.track import NOT_IN_JSON
from wheelover.results import Result
from wheelover.trials.imo.scope import NO_VERDICT
from wheelover.trials.sweep.columns import VERDICTS, Columns
from wheelover.trials.sweep.work import WARNING_BREAK

MOST_SHOWN = 2000
_MOST_KINDS = 20
_GOLDEN = 0.6180339887498949
_NO_DIGITS = str.maketrans("", "", "0123456789.-")


@dataclass(frozen=True)
class FigureRange:
    """A figure's least and greatest values, and the first case that gave each."""

    least: float
    most: float
    least_case: int
    most_case: int


@dataclass(frozen=True, kw_only=True)
class Sweep(Result):
    """The summary of a table. `resumed` cases came from an interrupted run, and `failed` ones have a reason in it.

    `criteria` counts the cases that passed and failed each, and `no_verdict` says which lie outside the standard, and
    why. `shown` is the cells of an even share of them, to draw.
    """

    ship: str
    file: str
    cases: int
    failed: int
    resumed: int
    inputs: list[str]
    models: list[str]
    ranges: dict[str, FigureRange]
    criteria: dict[str, dict[str, int]]
    no_verdict: list[str]
    warnings: list[str]
    shown: dict[str, list[str]] = field(metadata=NOT_IN_JSON, repr=False)


class _Kinds:
    """Messages counted by kind.

    Those that differ only in their figures are of one kind, and the first stands for all.
    """

    def __init__(self) -> None:
        self._first: dict[str, tuple[str, str]] = {}
        self._counts: Counter[str] = Counter()

    def add(self, case: str, message: str) -> None:
        kind = message.translate(_NO_DIGITS)
        if kind in self._first or len(self._first) < _MOST_KINDS:
            self._first.setdefault(kind, (case, message))
            self._counts[kind] += 1

    def lines(self, verb: str) -> list[str]:
        return [
            f"Case {case}{f' and {self._counts[kind] - 1:,} more' if self._counts[kind] > 1 else ''}{verb}: {message}"
            for kind, (case, message) in self._first.items()
        ]


class Tally:
    """Takes the table's rows in order."""

    def __init__(self, columns: Columns, cases: int) -> None:
        self.columns, self.cases, self.done = columns, cases, 0
        self._failed = 0
        self._ranges: dict[str, FigureRange] = {}
        self._counts: dict[str, Counter[str]] = {name: Counter() for name in ("model", *columns.verdicts)}
        self._errors, self._unjudged, self._warnings = _Kinds(), _Kinds(), _Kinds()
        self._shown: dict[str, list[str]] = {name: [] for name in (*columns.inputs, *columns.figures)}

    def add(self, rows: Iterable[Sequence[str]]) -> None:
        """Count those rows."""
        rest = iter(rows)
        while some := list(islice(rest, 1000)):
            self._add(dict(zip(self.columns.header, zip(*some, strict=True), strict=True)))

    def _add(self, cells: dict[str, tuple[str, ...]]) -> None:
        numbers = range(self.done + 1, self.done + len(cells["case"]) + 1)
        for name in self.columns.figures:
            values, cases = list(map(float, filter(None, cells[name]))), list(compress(numbers, cells[name]))
            if held := self._ranges.get(name):
                values, cases = [held.least, held.most, *values], [held.least_case, held.most_case, *cases]
            if values:
                least, most = min(values), max(values)
                self._ranges[name] = FigureRange(least, most, cases[values.index(least)], cases[values.index(most)])
        for name, counts in self._counts.items():
            counts.update(cells[name])
        for case, warnings, error in zip(cells["case"], cells["warnings"], cells["error"], strict=True):
            for warning in warnings.split(WARNING_BREAK) if warnings else ():
                (self._unjudged if warning.startswith(NO_VERDICT) else self._warnings).add(case, warning)
            if error:
                self._failed += 1
                self._errors.add(case, error)
        # Every nth case would fall in step with a grid, and the golden ratio falls in step with nothing.
        picked = [place for place, number in enumerate(numbers) if number * _GOLDEN % 1 * self.cases < MOST_SHOWN]
        for name, shown in self._shown.items():
            shown += [cells[name][place] for place in picked]
        self.done += len(numbers)

    def summary(self, ship: str, file: str, resumed: int, warnings: list[str]) -> Sweep:
        """The whole sweep's result."""
        unjudged = self._unjudged.lines("")
        return Sweep(
            ship=ship,
            file=file,
            cases=self.done,
            failed=self._failed,
            resumed=resumed,
            inputs=self.columns.inputs,
            models=[name for name in self._counts["model"] if name],
            ranges={name: self._ranges[name] for name in self.columns.figures if name in self._ranges},
            criteria={
                name: {word: self._counts[column][word] for word in VERDICTS.values() if word}
                for name, column in zip(self.columns.criteria, self.columns.verdicts, strict=True)
            },
            no_verdict=unjudged,
            warnings=[*self._errors.lines(" gave no figures"), *unjudged, *self._warnings.lines(""), *warnings],
            shown=self._shown,
        )
