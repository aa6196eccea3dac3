"""What a table's cells mean: gaps, numbers, names and units."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from wheelover.files import PLAIN

GAPS = {
    "",
    "-",
    "--",
    "---",
    "–",
    "—",
    "?",
    "*",
    "**",
    "***",
    "nan",
    "-nan",
    "na",
    "n/a",
    "#n/a",
    "null",
    "none",
    "н/д",
    "#н/д",
}
# What a spreadsheet shows where a formula has failed, in any language: #REF!, #DIV/0!, #NAME?, #ЗНАЧ!, ####, Err:502.
_ERROR = re.compile(r"#[^\W\d][\w/]{1,15}[!?]|#{3,}|err:\d{3}", re.IGNORECASE)

_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[ed][+-]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ ,.'’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_LONGEST_VALUE = 60

# A number, time, date, position or helm order: figures, with at most a word on either side.
_VALUE = re.compile(
    r"(?:(?:[nsewplrсювзлп]|port|stbd|starboard|[лп]б) ?)?[+-]?[.,]?\d+"
    r"(?:(?:[-:/.,t+'’′″\"°º]{1,2} ?|[ed][+-]?)\d+| \d\d?[:.]\d+| \d{3}(?!\d)|[- ][a-z]{3}[- ]\d+)*"
    r"[.'’′″\"°º]{0,2} ?(?:[^\W\d_][^\d,;|\t ]{0,8})?"
    r"|(?:\d[\d .,°º'’′″\"-]{1,20}[nsew],? ?){1,2}|(?:[nsew] ?\d[\d .,°º'’′″\"-]{1,20}){1,2}"
    r"|[+-]?\d\d?\.\d{2,}, ?[+-]?\d{1,3}\.\d{2,}"
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–%°º]|°[tm]|(?:°|deg|degs|degrees?|rad|m|km|ft|nm|cbl|kn|kts?|knots?|s|sec|seconds?|ms|min|h|rpm|rps"
    r"|nmi|miles|cables|met(?:re|er)s|feet|minutes|hours"
    r"|rev|1|utc|hh:mm(?::ss)?|mm:ss|град|рад|м|км|уз|вуз|с|сек|мин|хв|об)\.?(?:/\w{1,4})?"
)


class AmbiguousError(ValueError):
    """A cell could be read two ways. That is a fault of its whole column, so it is never passed over."""


def is_gap(text: str) -> bool:
    """Whether a cell says that there is no value."""
    return text.casefold() in GAPS


def is_value(text: str) -> bool:
    """Whether a cell looks like data, as opposed to a name or a remark."""
    return len(text) <= _LONGEST_VALUE and _has_a_values_form(text)


# The same first rows are looked at for the separator, for the header and for the body.
@lru_cache(32768)
def _has_a_values_form(text: str) -> bool:
    return bool(_VALUE.fullmatch(text.translate(PLAIN).casefold())) or is_error(text)


def is_error(text: str) -> bool:
    """Whether a cell holds a spreadsheet's error."""
    return bool(_ERROR.fullmatch(text))


def is_unit(text: str) -> bool:
    """Whether a cell looks like a unit alone."""
    return bool(_UNIT.fullmatch(text.casefold()))


def spaced_heading(header: str) -> str:
    """A heading in plain signs, with a space where a capital begins a word: `TurnRadius` is `Turn Radius`."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header[:200].translate(PLAIN))


def split_header(header: str) -> tuple[str, str]:
    """The name and unit in `Heading (deg)`, `SOG, kn`, `ROT deg/min` or `rate_deg_s`. The unit may be empty."""
    header = " ".join(header[:200].translate(PLAIN).split())
    if found := re.fullmatch(r"(.+?) ?[(\[]([^(\[]*)[)\]]|(.+), ?(.+)", header):
        return (found[1] or found[3]).strip(" ,"), (found[2] or found[4] or "").strip()
    if found := re.fullmatch(r"(.+)_(deg|rad|m)_(s|min)", header):
        return found[1], f"{found[2]}/{found[3]}"
    if (found := re.fullmatch(r"(.+?)(?: in)?[ _]([^ _]+)", header)) and is_unit(found[2]) and not found[2].isdigit():
        return found[1], found[2]
    return header, ""


def decimal_mark(texts: Iterable[str]) -> str:
    """The decimal mark that these cells show, or nothing if they show neither or both."""
    marks = set()
    for text in texts:
        text = text[:_LONGEST_VALUE].translate(PLAIN)
        if _EITHER.fullmatch(text):
            continue
        if grouped := _GROUPED.fullmatch(text):
            marks.add(grouped[2] or {",": ".", ".": ","}.get(grouped[1], ""))
        elif _NUMBER.fullmatch(text):
            marks.update(mark for mark in ".," if mark in text)
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""


def to_number(text: str, decimal: str = "") -> float:
    """A number however it is punctuated. `decimal` settles `1,234`. A ValueError says what is wrong with it."""
    digits = text.translate(PLAIN).removeprefix("'").rstrip("°º ") if len(text) <= _LONGEST_VALUE else ""
    if _EITHER.fullmatch(digits):
        mark = digits[-4]
        if mark == "," and not decimal:
            whole, part = digits.replace(",", ""), digits.replace(",", ".")
            raise AmbiguousError(f"could mean {whole} or {part}. Write the column with decimal points and no thousands")
        digits = digits.replace(mark, "." if mark == (decimal or ".") else "")
    elif grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    if not _NUMBER.fullmatch(digits):
        raise ValueError("is not a number. Correct it, or leave the cell empty")
    value = float(digits.replace(",", ".").lower().replace("d", "e"))
    if not math.isfinite(value):
        raise ValueError("is too large. Correct it, or leave the cell empty")
    return value
