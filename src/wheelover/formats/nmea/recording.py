"""Collecting a file's readings and times into compact arrays, each instrument apart."""

from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from wheelover.errors import InputError
from wheelover.formats.nmea.clock import Clock, Tick
from wheelover.formats.nmea.readings import DECODERS, decode
from wheelover.formats.nmea.scanner import MAX_SOURCES, Scanner, Sentence, Tally
from wheelover.units import Array

_NO_TIME = float("nan")


@dataclass
class Rows:
    """A growing table of numbers. The first column is each sentence's number."""

    width: int
    flat: "array[float]" = field(default_factory=lambda: array("d"))

    @property
    def columns(self) -> Array:
        """The table, a column at a time."""
        return np.frombuffer(self.flat).reshape(-1, self.width).T


class Recording:
    """Everything that a file says, before any clock or instrument is chosen."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.scanner = Scanner()
        self.impossible = Tally()
        self.empty = Tally()
        self.unused: Counter[str] = Counter()
        # By clock: its first tick, and rows of number, line and time.
        self.clocks: dict[str, tuple[Tick, Rows]] = {}
        # By quantity, kind of sentence, source and part: rows of number, the sentence's own time, and the values.
        self.series: dict[tuple[str, str, str, str], Rows] = {}
        self._clock = Clock()

    def add_lines(self, lines: Iterable[str]) -> None:
        """Take in the next lines."""
        read_clocks = self._clock.read
        for sentence in self.scanner.scan_all(lines):
            stamped, own = read_clocks(sentence)
            if stamped:
                self._add_tick(stamped, sentence)
            if own:
                self._add_tick(own, sentence)
            if sentence.kind in DECODERS:
                self._add_readings(sentence, own.t_s if own else _NO_TIME)
            elif not own and (sentence.kind in self.unused or len(self.unused) < MAX_SOURCES):
                self.unused[sentence.kind] += 1

    def _add_tick(self, tick: Tick, sentence: Sentence) -> None:
        if tick.clock not in self.clocks:
            self.clocks[tick.clock] = tick, Rows(3)
        self.clocks[tick.clock][1].flat.fromlist([sentence.number, sentence.line, tick.t_s])

    def _add_readings(self, sentence: Sentence, own_s: float) -> None:
        try:
            readings = decode(sentence)
        except ValueError:
            self.impossible.add(sentence.line)
            return
        if not readings:
            self.empty.add(sentence.line)
        source = sentence.source
        for quantity, part, values in readings:
            key = quantity, sentence.kind, source, part
            rows = self.series.get(key)
            if rows is None:
                if len(self.series) >= MAX_SOURCES:
                    raise InputError(
                        f"{self.name}, line {sentence.line}: there are more than {MAX_SOURCES:,} sources of readings. "
                        "Keep only one ship's sentences."
                    )
                rows = self.series[key] = Rows(2 + len(values))
            rows.flat.fromlist([sentence.number, own_s, *values])
