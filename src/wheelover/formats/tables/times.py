"""A column of times as seconds: plain numbers, clock times, or dates with times."""

import datetime
import re
from contextlib import suppress
from functools import lru_cache
from itertools import compress

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PLAIN
from wheelover.formats.tables.cells import to_number
from wheelover.formats.tables.column import BETWEEN, Column
from wheelover.units import DAY_S, Array

CLOCK = re.compile(
    r"(?:(.*?)[ t,_]+)??(\d{1,4}):(\d\d?)(?::(\d\d?))?([.,]\d+)? ?(?:([ap])\.?m\.?)? ?"
    r"(?:z|utc|gmt|lt)? ?(?:([+-])(\d\d):?(\d\d)?)?"
)
# Some loggers write PM after a time on the 24-hour clock, which leaves no doubt.
_LAST_HOUR = {None: 9999, "a": 12, "p": 23}
_DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})[-./ ]+(\d\d?|[a-z]{3,9})[-./, ]+(\d{1,4})|(\d{4})(\d\d)(\d\d)")
_BARE = re.compile(r"([01]?\d|2[0-4]):\d\d?")
# Whole blocks of times that NumPy reads as we do.
# The repeated group is atomic because Python before 3.11.5 loses its place when a possessive one fails half-way.
_ISO_TIMES = re.compile(rf"(?>\d\d:\d\d:\d\d(?:\.\d{{1,6}})?{BETWEEN})*+")
_ISO_DATES = re.compile(rf"(?>\d{{4}}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:\.\d{{1,6}})?Z?{BETWEEN})*+")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_UNIT_WORDS = {1e-9: "nanoseconds", 1e-6: "microseconds", 1e-3: "milliseconds", 60: "minutes", 3600: "hours"}
_UNIT_WORDS |= {1: "seconds", DAY_S: "days"}
_NO_TIME = "is not a time. Write it like 12:30:05, 2024-03-01 12:30:05, or as seconds"


def is_possible(found: re.Match[str]) -> bool:
    """Whether a match of `CLOCK` is a time that a clock could show. Its hours may count on past a day."""
    hour, minute, second, zone_hours, zone_minutes = (int(each or 0) for each in found.group(2, 3, 4, 8, 9))
    return minute < 60 and second <= 60 and zone_hours <= 14 and zone_minutes < 60 and hour <= _LAST_HOUR[found[6]]


def clock_s(found: re.Match[str], less_s: int = 0) -> float:
    """The seconds from midnight in a match of `CLOCK`, less some whole ones."""
    hours = int(found[2]) % 12 + 12 * (found[6] == "p") if found[6] else int(found[2])
    rest_s = int(found[4]) + _fraction(found) if found[4] else 60 * _fraction(found)
    return (hours * 60 + int(found[3])) * 60 - less_s + rest_s


def offset_s(found: re.Match[str]) -> int | None:
    """The seconds that it is ahead of UTC, if it gives them in figures."""
    return int(f"{found[7]}1") * (int(found[8]) * 3600 + int(found[9] or 0) * 60) if found[7] else None


def _fraction(found: re.Match[str]) -> float:
    return float((found[5] or "0").replace(",", "."))


def is_clock(column: Column) -> bool:
    """Whether its times are written with colons."""
    return 4 * sum(":" in text.translate(PLAIN) for text in column.sample()) > len(column.sample())


def is_bare_clock(column: Column) -> bool:
    """Whether they are like 01:30, which could be hours and minutes, or minutes and seconds."""
    return is_clock(column) and all(_BARE.fullmatch(text.translate(PLAIN)) for text in column.sample())


def read_times(column: Column, unit: float | str | None, dates: Column | None = None) -> tuple[Array, str]:
    """Seconds from any origin, with NaN for gaps, and words for how they were written.

    `unit` is the seconds in one unit, or a form ("hh:mm", "mm:ss", "hhmmss"), or None if the header gives neither.
    """
    if is_clock(column):
        seconds, words, cycle_s = _clock_times(column, unit, dates is not None)
    else:
        seconds, words, cycle_s = _counted_times(column, unit)
    known = ~np.isnan(seconds)
    dated = dates is not None and words == "clock times" and all(compress(dates.cells(), known))
    if dates is not None and dated:
        seconds, words = _with_dates(dates, seconds), f"clock times, with dates from {dates.label}"
    elif cycle_s and known.any() and np.nanmax(seconds) <= cycle_s:
        wraps = np.diff(seconds[known], prepend=0) < -0.75 * cycle_s
        seconds[known] += cycle_s * np.cumsum(wraps)
        words += f", across {'midnight' if cycle_s == DAY_S else 'the hour'}" if wraps.any() else ""
    rows = np.flatnonzero(~np.isnan(seconds))
    back = np.flatnonzero(np.diff(seconds[rows]) < 0)
    if back.size:
        before, row = rows[back[0]], rows[back[0] + 1]
        raise column.error(
            row,
            f"comes before {column.cell(before)!r} on line {column.lines[before]}, so time runs backwards. "
            "Correct it, sort the rows oldest first, or put each run in its own file",
        )
    return seconds, words


def _counted_times(column: Column, unit: float | str | None) -> tuple[Array, str, float]:
    values = column.numbers()
    known = values[~np.isnan(values)]
    column.refuse_any(np.abs(values) > 1e20, _NO_TIME)
    if unit == "hhmmss" or (unit is None and _is_hhmmss(known, column)):
        return _unpacked(values), "clock times", DAY_S
    if isinstance(unit, float):
        return values * unit, _UNIT_WORDS[unit], DAY_S if unit == 1 else 0
    steps = np.diff(known)
    if not (steps > 0).any():
        return values, "seconds", 0
    step, middle = np.median(steps[steps > 0]), np.median(known)
    if 20_000 < middle < 80_000 and step < 1e-3:
        return np.round(values * DAY_S, 3), "spreadsheet dates and times", 0
    if known.min() >= 0 and known.max() < 1 and step < 1e-3:
        return np.round(values * DAY_S, 3), "clock times", DAY_S
    for factor in (1, 1e-3, 1e-6, 1e-9):
        if 3e8 < middle * factor < 5e9:
            return (values - known[0]) * factor, f"{_UNIT_WORDS[factor]} since 1970", 0
    if middle > 5e9 or step >= 100:
        raise InputError(
            f"{column.source}: {column.label} has no unit, and steps of {step:g} are unlikely to be seconds. "
            f'Name the unit, as in --columns "{column.header}=t_ms" (or t_s).'
        )
    return values, "no unit, taken as seconds", DAY_S


def _unpacked(values: Array) -> Array:
    return values // 10_000 * 3600 + values // 100 % 100 * 60 + values % 100


def _is_hhmmss(values: Array, column: Column) -> bool:
    """Whether figures such as 120059, 120100 are a clock's: they run more evenly when read as one."""
    if len(values) < 2 or not ((values >= 0) & (values < 240_000) & (values % 100 < 60) & (values % 1e4 < 6e3)).all():
        return False
    sample = column.sample()
    if values[0] < 10_000 and not all(re.match(r"\d{6}", text) for text in sample):
        return False
    return bool(np.std(np.diff(_unpacked(values)) % DAY_S) < 0.5 * np.std(np.diff(values)))


def _clock_times(column: Column, unit: float | str | None, dated: bool) -> tuple[Array, str, float]:
    matches = [found for text in column.sample() if (found := CLOCK.fullmatch(text[:60].translate(PLAIN).casefold()))]
    inline = 4 * sum(bool(found[1]) for found in matches) > len(matches)
    minutes_first = False
    if matches and not (inline or any(found[4] or found[6] for found in matches)):
        minutes_first = unit == "mm:ss" or any(found[5] or int(found[2]) > 24 for found in matches)
        if not (minutes_first or dated or unit == "hh:mm"):
            raise InputError(
                f"{column.source}: {matches[-1][0]!r} in {column.label} could be hours and minutes, or minutes and "
                f'seconds. Say which: --columns "{column.header}=time mm:ss" (or time hh:mm).'
            )

    def seconds(text: str) -> float:
        text = text[:60].translate(PLAIN).casefold()
        found = CLOCK.fullmatch(text)
        if not found and inline and _DATE.fullmatch(text):
            return 0.0  # a spreadsheet shows midnight as the date alone
        if not found or not is_possible(found) or bool(found[1]) != inline:
            raise ValueError(_NO_TIME)
        if minutes_first and not found[4]:
            return int(found[2]) * 60 + int(found[3]) + _fraction(found)
        return clock_s(found, offset_s(found) or 0)

    if inline and all(_ISO_DATES.fullmatch(block + BETWEEN) for block in column.blocks):
        with suppress(ValueError):
            moments = np.concatenate([_moments(block.replace("Z", "")) for block in column.blocks])
            return (moments - moments[0]) / 1e6, "dates and times", 0
    values = column.parsed(seconds, None if inline or minutes_first else _times_of_day)
    if inline:
        return _with_dates(column, values), "dates and times", 0
    return (values, "minutes and seconds", 3600) if minutes_first else (values, "clock times", DAY_S)


def _moments(block: str) -> Array:
    """Microseconds since 1970."""
    return np.array(block.split(BETWEEN), "datetime64[us]").astype(np.int64)


def _times_of_day(block: str) -> Array:
    if not _ISO_TIMES.fullmatch(block + BETWEEN):
        raise ValueError("not plain")
    return _moments(f"1970-01-01T{block.replace(BETWEEN, f'{BETWEEN}1970-01-01T')}") / 1e6


def _with_dates(column: Column, seconds: Array) -> Array:
    """Times of day on their dates. Where 01/02 could be either, the reading that keeps the log shortest stands."""
    readings = []
    for day_first in (True, False):
        days, faults = column.attempt(lambda text: day_number(date_part(text), day_first))  # noqa: B023
        known = days[~np.isnan(days)]
        readings.append((len(faults), np.ptp(known) if known.size else 0, days, faults))
        if not faults and readings[-1][1] <= 1:
            break
    days = column.settle(*min(readings, key=lambda reading: reading[:2])[2:])
    known = days[~np.isnan(days)]
    return (days - known[0]) * DAY_S + seconds if known.size else seconds


def date_part(text: str) -> str:
    """What stands before the time of day."""
    text = text[:80].translate(PLAIN)
    colon = text.find(":")
    return (text if colon < 0 else text[:colon].rstrip("0123456789").rstrip(" Tt,_"))[:40]


@lru_cache(64)
def day_number(text: str, day_first: bool) -> float:
    """A date's number in the calendar. `day_first` settles 01/02/2024."""
    found = _DATE.fullmatch(text.casefold())
    try:
        if not found:
            serial = to_number(text)
            if not 20_000 < serial < 80_000:
                raise ValueError
            return datetime.date(1899, 12, 30).toordinal() + serial // 1
        first, second, third = (part for part in found.groups() if part)
        if len(first) == 4 and first.isdigit():
            year, month, day = first, second, third
        elif first.isalpha() or not (day_first or second.isalpha()):
            year, month, day = third, first, second
        else:
            year, month, day = third, second, first
        number = _MONTHS.index(month[:3]) + 1 if month.isalpha() else int(month)
        return datetime.date(int(year) + 2000 * (len(year) <= 2), number, int(day)).toordinal()
    except ValueError:
        raise ValueError("has no date that can be read. Write it like 2024-03-01") from None
