"""Giving every sentence of a file a time, by one of its clocks."""

from datetime import UTC, datetime, timedelta

import numpy as np

from wheelover.errors import InputError
from wheelover.formats.nmea.clock import DOUBTFUL, LOGGER
from wheelover.formats.nmea.recording import Recording
from wheelover.units import DAY_S, Array

# Sentences from several ports reach a logger slightly out of order.
JITTER_S = 2.0
# How far beyond the first and last times sentences are still placed, at the usual pace.
REACH_S = 10.0
# A source counts as lasting if it is heard in this share of the stretches that the most lasting one is.
LASTING = 0.9


def coverage(numbers: Array, sentences: int) -> int:
    """In how many stretches of the file, each a fiftieth of it or 200 sentences, these sentences are found."""
    return 1 + int(np.count_nonzero(np.diff(numbers // max(sentences / 50, 200))))


class Timeline:
    """The time at each sentence. It refuses a file with no time, or whose time runs backwards."""

    def __init__(self, recording: Recording) -> None:
        self.tick, rows = recording.clocks[_best_clock(recording)]
        self.warnings: list[str] = []
        numbers, lines, shown_s = rows.columns
        t_s = np.maximum.accumulate(shown_s)
        if (back := t_s - shown_s > JITTER_S).any():
            at = int(back.argmax())
            raise InputError(
                f"{recording.name}, line {lines[at]:.0f}: time runs backwards by {t_s[at] - shown_s[at]:.6g} s, from "
                f"{self.words(t_s[at])} to {self.words(shown_s[at])} by {self.tick.clock}. Split the file there, or "
                "put its parts in order."
            )
        if (late := t_s > shown_s).any():
            self.warnings.append(
                f"Times up to {JITTER_S:g} s out of order were held at the time before: {late.sum():,}, first on line "
                f"{lines[late.argmax()]:.0f}."
            )
        if self.tick.trust == DOUBTFUL:
            self.warnings.append(f"The only clock is {self.tick.clock}, taken as seconds. Check the log's duration.")
        fresh = np.diff(t_s, prepend=-np.inf) > 0
        steps_s = np.diff(t_s[fresh])
        self._step_s = float(np.median(steps_s))
        self._pace_s = float(np.median(steps_s / np.diff(numbers[fresh])))
        usual_count = float(np.median(np.diff(numbers[fresh])))
        # A logger stamps each sentence as it comes, but an instrument repeats a time that has already passed.
        kept = slice(None) if self.tick.trust == LOGGER else fresh
        self._numbers, self._t_s = numbers[kept], t_s[kept]
        silent = np.diff(self._t_s) > max(REACH_S, 5 * self._step_s)
        # Where the clock alone fell silent the other sentences went on. Where all did, they could be on either side.
        self._breaks = np.append(silent & (np.diff(self._numbers) <= 3 * usual_count), False)
        if silent.any():
            at = int(np.diff(self._t_s).argmax())
            self.warnings.append(
                f"Gaps in the time: {silent.sum():,}. The longest is {self._t_s[at + 1] - self._t_s[at]:.0f} s, before "
                f"line {lines[kept][at + 1]:.0f}."
            )

    def place(self, numbers: Array, own_s: Array) -> Array:
        """The times of one instrument's sentences, or NaN where there is no telling.

        Its own times, if they keep step with the chosen clock, are free of the delays on the way to the logger.
        """
        t_s = np.interp(numbers, self._numbers, self._t_s)
        beyond_s = (numbers - np.clip(numbers, self._numbers[0], self._numbers[-1])) * self._pace_s
        before = np.searchsorted(self._numbers, numbers, side="right") - 1
        lost = self._breaks[before] & (numbers > self._numbers[before])
        lost |= np.abs(beyond_s) > max(REACH_S, 2 * self._step_s)
        t_s = np.where(lost, np.nan, t_s + beyond_s)
        if lost.all() or np.isnan(own_s).any() or (np.diff(own_s) < 0).any():
            return t_s
        behind_s = (t_s - own_s)[~lost]
        offset_s = float(np.median(behind_s))
        if np.percentile(np.abs(behind_s - offset_s), 99) > JITTER_S + self._step_s:
            return t_s
        days_s = DAY_S * round(offset_s / DAY_S)
        if self.tick.trust != LOGGER and abs(offset_s - days_s) < min(self._step_s, 1.0):
            offset_s = days_s  # both show the same time, and differ only by their order in the file
        return np.where(np.abs(own_s + offset_s - t_s) > REACH_S + self._step_s, t_s, own_s + offset_s)

    def words(self, t_s: float) -> str:
        """A time as the chosen clock would show it."""
        if self.tick.dated and 0 <= t_s < 1e10:
            return f"{datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=float(t_s)):%Y-%m-%d %H:%M:%S}"
        return str(timedelta(seconds=int(t_s % DAY_S))).zfill(8)


def _best_clock(recording: Recording) -> str:
    """Of the clocks that last through the file, the most trusted, and then the one that ticks most often."""
    standings = {}
    for name, (tick, rows) in recording.clocks.items():
        numbers, _, t_s = rows.columns
        moved = np.diff(t_s, prepend=-np.inf) != 0
        if (ticks := int(moved.sum())) > 1:
            standings[name] = (
                coverage(numbers[moved], recording.scanner.sentences),
                (tick.trust, ticks * (2 if tick.dated else 1)),
            )
    if not standings:
        fault = "the time never changes" if recording.clocks else "no sentence has a time"
        raise InputError(
            f"{recording.name}: {fault}, so the readings cannot be timed. Record RMC, GGA, GLL or ZDA from a satellite "
            "receiver as well, or have the logger put a time stamp on each line."
        )
    needed = LASTING * max(covered for covered, _ in standings.values()) - 1
    return max(standings, key=lambda name: (standings[name][0] > needed, standings[name][1]))
