"""The times of a table that looks ahead, such as the tide's: on dates, of the day, or from the plan's start."""

import math
import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone
from typing import NamedTuple

import numpy as np

from wheelover.errors import InputError, fold_name
from wheelover.files import PLAIN
from wheelover.formats.tables.cells import spaced_heading
from wheelover.formats.tables.column import BETWEEN, Column
from wheelover.formats.tables.reading import Table
from wheelover.formats.tables.times import CLOCK, clock_s, date_part, day_number, is_clock, is_possible, offset_s
from wheelover.units import DAY_S, Array

_UNITS_S = {
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
}
_TIMES = {
    "time",
    "t",
    "datetime",
    "timestamp",
    "elapsed",
    "utc",
    "gmt",
    "when",
    "zeit",
    "uhrzeit",
    "heure",
    "время",
    "час",
}
_DATES = {"date", "datum", "дата"}
_NOT_TIMES = {"zone", "height", "level", "tide", "set", "drift", "speed", "rate", "direction", "dir", "km", "m", "cm"}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_ZONE = re.compile(r"\b(?:utc|gmt) ?(?:([+-]) ?(\d\d?)(?::?(\d\d))?)?")
_FROM_THE_TIDE = re.compile(r"\b(from|since|after|before|to|hours?) \(?(hw|lw|high|low|slack)\b")
_NO_TIME = "is not a time. Write it like 14:30, or 2030-01-31 14:30"
# A time of day that steps back is of the next day, if that makes a step forward of no more than this.
_LONGEST_STEP_S = 14 * 3600.0
_MOST_ELAPSED_S = 1e8
_SPREADSHEETS_FIRST_DAY, _UNIX_FIRST_DAY = datetime(1899, 12, 30).toordinal(), datetime(1970, 1, 1).toordinal()


class Heading(NamedTuple):
    """Whether a column has times or dates alone, the seconds in its unit, and the seconds that it is ahead of UTC."""

    role: str
    unit_s: float | None
    zone_s: float | None


@dataclass(frozen=True)
class Moments:
    """Each row's time, or NaN. On dates they count from the calendar's first day, in UTC if there is a `zone_s`."""

    t_s: Array
    dated: bool = False
    clock: bool = False
    zone_s: float | None = None

    @property
    def words(self) -> str:
        """How the times were taken."""
        if not self.dated:
            return "times of day" if self.clock else "times from the plan's start"
        return "dates and times" + ("" if self.zone_s is None else f" in {timezone(timedelta(seconds=self.zone_s))}")

    def from_zero(self) -> tuple[Array, datetime | None]:
        """Seconds from the earliest, and when that is. Times with no dates stay as they are."""
        if not self.dated:
            return self.t_s, None
        first_s = float(np.nanmin(self.t_s))
        zero = datetime.min + timedelta(seconds=round(first_s + (self.zone_s or 0.0) - DAY_S, 3))
        zone = None if self.zone_s is None else timezone(timedelta(seconds=self.zone_s))
        return np.round(self.t_s - first_s, 3), zero.replace(tzinfo=zone)


def heading_of(column: Column) -> Heading | None:
    """What a column's heading says of its times, or None if it names none."""
    text = spaced_heading(column.header).casefold().replace("_", " ")
    words = re.findall(r"[^\W\d]+", text)
    if not words or (_NOT_TIMES - {"tide"} if "time" in words else _NOT_TIMES) & set(words):
        return None
    unit_s = next((_UNITS_S[word] for word in words if word in _UNITS_S), None)
    zone_s = None
    if zone := _ZONE.search(text):
        zone_s = int(f"{zone[1] or '+'}1") * (int(zone[2] or 0) * 3600.0 + int(zone[3] or 0) * 60)
    if _DATES & set(words) and not (_TIMES - {"utc", "gmt"}) & set(words):
        return Heading("time" if is_clock(column) else "date", None, zone_s)
    if (_TIMES - {"t"}) & set(words) or words[0] == "t" or (words[0] in _UNITS_S and len(words[0]) > 3):
        return Heading("time", unit_s, zone_s)
    return None


def time_columns(table: Table) -> tuple[list[Column], Column | None]:
    """Those of times, and the one of dates. Under headings that name none, those are times that look so."""
    roles = [(column, found.role) for column in table.columns if column.filled and (found := heading_of(column))]
    dates = next((column for column, role in roles if role == "date"), None)
    times = [column for column, role in roles if role == "time"]
    if not times and table.headers is None:
        times = [column for column in table.columns if is_clock(column)]
        dates = next((each for each in table.columns if each not in times and _has_dates(each)), None)
    return (times, dates) if times or dates is None else ([dates], None)


def _has_dates(column: Column) -> bool:
    return any(re.fullmatch(r"\w{1,4}([-./])\w{1,3}\1\d{2,4}", text) for text in column.sample()[:5])


def read_moments(column: Column, dates: Column | None) -> Moments:
    """A column of times. A date that is left blank is that of the row above."""
    heading = heading_of(column) or Heading("time", None, None)
    if _FROM_THE_TIDE.search(fold_name(column.header[:200])):
        raise InputError(
            f"{column.source}: {column.label} counts from high or low water, whose time is not known here. "
            "Give the times of day instead."
        )
    stated_s = heading.zone_s
    if stated_s is None and dates is not None and (above := heading_of(dates)):
        stated_s = above.zone_s
    if stated_s is not None and abs(stated_s) >= DAY_S:
        raise InputError(f"{column.source}: {column.label} names no time zone that there is. Write it like UTC+1.")
    sample = column.sample()
    packed = "hhmm" in column.header.casefold() or (
        all(re.fullmatch(r"\d{4}", text) for text in sample)
        and heading.unit_s is None
        and (dates is not None or any(text.startswith("0") for text in sample))
    )
    if packed:
        column = _rewritten(
            column, [re.sub(r"^(\d\d):?(\d\d)$", r"\1:\2", text and text.zfill(4)) for text in column.cells()]
        )
    elif not is_clock(column):
        return _counted(column, heading.unit_s, dates, stated_s)
    inline = any(found[1] for text in sample if (found := CLOCK.fullmatch(_tidied(text))))
    seconds = column.parsed(lambda text: _clock(text, inline)[0])
    zones_s = column.parsed(lambda text: _clock(text, inline)[1])
    if not inline and dates is None:
        elapsed = bool(re.search(r"elapsed|start|after", fold_name(column.header)))
        return Moments(seconds, clock=not elapsed)
    column.refuse_any(seconds > DAY_S, _NO_TIME)
    if stated_s is not None:
        zones_s = np.where(np.isnan(zones_s), stated_s, zones_s)
    zoned = np.isfinite(zones_s)
    if zoned.any():
        column.refuse_any(
            ~zoned & np.isfinite(seconds), "has no time zone, though other rows have. Give all of them one, or none"
        )
    t_s = _days(column if inline or dates is None else dates) * DAY_S + seconds - np.nan_to_num(zones_s)
    return Moments(t_s, dated=True, zone_s=float(zones_s[zoned][0]) if zoned.any() else None)


def past_midnight(t_s: Array) -> Array:
    """Times of day in the order of their rows, counted on into the next days."""
    steps_s = np.diff(t_s, prepend=t_s[:1])
    return t_s + DAY_S * np.cumsum((steps_s < 0) & (steps_s + DAY_S <= _LONGEST_STEP_S))


def _rewritten(column: Column, cells: list[str]) -> Column:
    return replace(column, blocks=[BETWEEN.join(cells)])


def _tidied(text: str) -> str:
    return _WEEKDAY.sub("", text[:70].translate(PLAIN).casefold())


def _clock(text: str, dated: bool) -> tuple[float, float]:
    """The seconds from midnight, and those that its zone is ahead of UTC, or NaN if it names none."""
    text = _tidied(text)
    found = CLOCK.fullmatch(text)
    if not found and dated and ":" not in text:
        return 0.0, math.nan  # a spreadsheet shows midnight as the date alone
    if not found or not is_possible(found) or bool(found[1]) != dated:
        raise ValueError(_NO_TIME)
    if (ahead_s := offset_s(found)) is not None:
        return clock_s(found), ahead_s
    return clock_s(found), 0.0 if text.endswith(("z", "utc", "gmt")) else math.nan


def _days(column: Column) -> Array:
    """Each row's day in the calendar. 01/02 is read the way that makes the days follow on, or else is refused."""
    readings = []
    for day_first in (True, False):
        days, faults = column.attempt(lambda text: day_number(date_part(_tidied(text)), day_first))  # noqa: B023
        known = days[np.isfinite(days)]
        readings.append((len(faults), float(np.ptp(known)) if known.size else 0.0, days, faults))
    best, other = sorted(readings, key=lambda reading: reading[:2])
    days = column.settle(*best[2:])
    differ = np.abs(days - other[2]) > 0
    # Nobody puts the month first with full stops.
    if best[:2] == other[:2] and differ.any() and not re.search(r"\d\.\d\d?\.\d", column.cell(int(differ.argmax()))):
        raise column.error(int(differ.argmax()), "could have its day or its month first. Write it like 2030-01-31")
    column.refuse_any(
        (days < _SPREADSHEETS_FIRST_DAY) | (days > _SPREADSHEETS_FIRST_DAY + 200_000),
        "is in no likely year. Write it like 2030-01-31",
    )
    return days[np.maximum.accumulate(np.where(np.isfinite(days), np.arange(len(days)), 0))]


def _counted(column: Column, unit_s: float | None, dates: Column | None, zone_s: float | None) -> Moments:
    """Times that are plain numbers."""
    values = column.numbers()
    known = values[np.isfinite(values)]
    if not known.size:
        return Moments(values)
    low, high = known.min(), known.max()
    if unit_s in (None, 1.0) and low > 3e8 and high < 5e9:
        return Moments(values + _UNIX_FIRST_DAY * DAY_S, dated=True, zone_s=0.0)
    if unit_s is None and dates is None and low > 36_000 and high < 80_000 and (known % 1).any():
        local_s = np.round(values * DAY_S) + _SPREADSHEETS_FIRST_DAY * DAY_S
        return Moments(local_s - (zone_s or 0.0), dated=True, zone_s=zone_s)
    if unit_s is None and not (dates is not None and low >= 0 and high < 1):
        raise InputError(
            f"{column.source}: {column.label} has no unit. Head it 't_s', 'time (min)' or 'time (h)' for times from "
            "the plan's start, or write times like 14:30."
        )
    column.refuse_any(
        np.abs(values) > _MOST_ELAPSED_S / (unit_s or DAY_S),
        "is years from the start. Correct it, or the column's unit",
    )
    t_s = values * unit_s if unit_s else np.round(values * DAY_S)
    if dates is None:
        return Moments(t_s)
    return Moments(_days(dates) * DAY_S + t_s - (zone_s or 0.0), dated=True, zone_s=zone_s)
