"""The times that loggers write beside a sentence."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

ELAPSED = "the bare numbers beside the sentences"

_CLOCK = r"(\d\d?):(\d\d):(\d\d)(?:[.,](\d+))?"
_DATE_TIME = re.compile(rf"(\d{{4}})[-/.](\d\d?)[-/.](\d\d?)[T_ ,;\t]+{_CLOCK}(?: ?([AP]M)\b)?( ?[+-]\d\d:?\d\d\b)?")
_COMPACT = re.compile(r"(?<!\d)(\d{4})(\d\d)(\d\d)[T_-]?(\d\d)(\d\d)(\d\d)(?:\.(\d+))?(?!\d)")
_TIME_OF_DAY = re.compile(rf"(?<!\d){_CLOCK}(?![\d:])(?: ?([AP]M)\b)?")
_EPOCH = re.compile(r"(?<![\d.])(\d{9,10})(\d{3}|\d{6}|\d{9})?(?:\.(\d+))?(?!\d)")
_ELAPSED = re.compile(r"\d{1,8}\.\d+")
_PADDING = " \t\r\n,;:[]()<>\"'|"


@dataclass(slots=True)
class Stamp:
    """What one clock showed: seconds since 1970 if it is `dated`, and otherwise since midnight or its own start."""

    clock: str
    t_s: float
    dated: bool


def read_stamp(text: str) -> Stamp | None:
    """The time in the text before or after a sentence, if there is one.

    A date that does not begin with its year may have day and month either way round, so only its time of day is used.
    """
    text = text.strip(_PADDING)
    try:
        t_s = _dated_s(text)
    except ValueError:
        return None
    if t_s is not None:
        return Stamp("the logger's dates and times", t_s, True)
    if found := _TIME_OF_DAY.search(text):
        return Stamp("the logger's times of day", _seconds(*found.groups()), False)
    if (t_s := epoch_s(text)) is not None:
        return Stamp("the logger's Unix times", t_s, True)
    return Stamp(ELAPSED, float(text), False) if _ELAPSED.fullmatch(text) else None


def epoch_s(text: str) -> float | None:
    """A Unix time, whose number of digits shows whether it counts seconds or thousandths, millionths or less."""
    found = _EPOCH.search(text)
    return float(f"{found[1]}.{found[2] or ''}{found[3] or ''}") if found else None


def midnight_s(year: int, month: int, day: int) -> float:
    """The Unix time at which a day begins."""
    if not (0 < year < 10_000 and 0 < month < 13 and 0 < day < 32):
        raise ValueError("no such date")
    return datetime(year, month, day, tzinfo=UTC).timestamp()


def _dated_s(text: str) -> float | None:
    if text[-1:] == "Z" and text[10:11] == "T" and text[4] == "-":  # by far the commonest, and quick to read
        return datetime.fromisoformat(text).timestamp()
    if found := _DATE_TIME.search(text):
        year, month, day, hour, minute, second, fraction, half, zone = found.groups()
        ahead_s = 0
        if zone := (zone or "").strip():
            ahead_s = int(zone[:3]) * 3600 + int(zone[0] + zone[-2:]) * 60
        return midnight_s(int(year), int(month), int(day)) + _seconds(hour, minute, second, fraction, half) - ahead_s
    if found := _COMPACT.search(text):
        return midnight_s(*map(int, found.groups()[:3])) + _seconds(found[4], found[5], found[6], found[7], None)
    return None


def _seconds(hour: str, minute: str, second: str, fraction: str | None, half: str | None) -> float:
    hours = int(hour) % 12 + 12 * (half == "PM") if half else int(hour)
    return hours * 3600 + int(minute) * 60 + float(f"{second}.{fraction or ''}")
