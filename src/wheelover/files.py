"""Reading text however it was saved, and writing files atomically."""

import codecs
import os
import re
import secrets
import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from wheelover.errors import InputError
from wheelover.notices import warn

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Typeset signs and spaces, the full-width forms of East Asian keyboards, and Arabic figures.
PLAIN = str.maketrans("−–\xa0\u202f\u2009\u3000٫", "--    .") | {code + 0xFEE0: code for code in range(0x21, 0x7F)}
PLAIN |= {zero + digit: 0x30 + digit for zero in (0x660, 0x6F0) for digit in range(10)}
_STRAY = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile("[^\x00-\x7f]+")
_SOUND = re.compile(
    "^[\xa0-\u017f\u2010-\u2212]+$|[\u0386-\u03ce]{2,}|[\u0400-\u0457]{2,}|[\u3040-\u9fff\uac00-\ud7a3]{2,}"
)


def read_bytes(path: PathLike, limit_bytes: int) -> bytes:
    """The whole of a file, refused unread if it is larger than `limit_bytes`."""
    try:
        with Path(path).open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit_bytes
            data = b"" if too_large else file.read(limit_bytes + 1)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    if too_large or len(data) > limit_bytes:
        raise InputError(f"{path} is larger than the limit of {limit_bytes / 1e6:g} MB. Is it the right file?")
    return data


def unreadable(path: PathLike, error: Exception) -> InputError:
    """The error for a file that the system would not open."""
    reason = getattr(error, "strerror", None) or str(error)
    return InputError(f"Cannot read {path}: {reason.lower()}. Check the file's name and permissions.")


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a file's first bytes show, by a byte-order mark or by UTF-16's zero bytes."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2], head[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def decode(data: bytes, name: str) -> str:
    """Text from Unicode in any form or from a legacy code page, with plain line ends. A guess is given as a warning."""
    marked = marked_encoding(data)
    if not (marked or "").startswith(("utf-16", "utf-32")) and b"\0" in data.rstrip(b"\0"):
        raise InputError(f"{name} is not a text file. Check the file's name, or save it again as UTF-8 text.")
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError:
        if marked not in (None, "utf-8-sig"):
            raise InputError(f"{name} is damaged: it is not whole {marked} text. Save it again as UTF-8.") from None
        text = _mended(data, name, bool(marked)) or _from_code_page(data, name)
    if marked and "\0" in text.rstrip("\0"):
        raise InputError(f"{name} is not a text file. Check the file's name, or save it again as UTF-8 text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\0\x1a")


def _mended(data: bytes, name: str, marked: bool) -> str | None:
    """UTF-8 with a few stray bytes, each read as Western text. None if it is not mostly UTF-8."""
    text = data.decode("utf-8-sig", "surrogateescape")
    first = _STRAY.search(text)
    assert first is not None
    near = text[max(first.start() - 500_000, 0) : first.start() + 500_000]
    words = set(_NOT_ASCII.findall(near))
    # By chance, legacy text holds some UTF-8, but seldom of the letters that people use.
    sound = sum(len(each) for word in words for each in _SOUND.findall(word))
    if not marked and sound < sum(len(_STRAY.findall(word)) ** 2 for word in words):
        return None
    mended, count = _STRAY.subn(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    line, more = text.count("\n", 0, first.start()) + 1, f" So were {count - 1:,} more." * (count > 1)
    warn(
        f"{name}, line {line}: the byte 0x{ord(first[0]) - 0xDC00:02X} is not UTF-8, and was read as "
        f"{mended[first.start()]!r}.{more} Check it, and save the file as UTF-8."
    )
    return mended


def _from_code_page(data: bytes, name: str) -> str:
    from wheelover.code_pages import PAGES, likely_pages

    guesses = likely_pages(data)
    if len(guesses) != 1:
        line = next(number for number, each in enumerate(data.splitlines(), 1) if not each.isascii())
        readings = " or ".join(f"{each.word[:20]!r} ({PAGES[each.page].words})" for each in guesses[:3])
        fault = f"could be {readings}" if guesses else "is in no encoding that is known here"
        raise InputError(f"{name}, from line {line}: the text {fault}. Save the file as UTF-8, or as xlsx.")
    page, word = guesses[0]
    if page != "cp1252":
        warn(f"{name} was read as {PAGES[page].words} text, as in {word[:20]!r}. If that is wrong, save it as UTF-8.")
    return data.decode(page, errors="replace")


def check_outputs(outputs: Sequence[PathLike], inputs: Sequence[PathLike]) -> None:
    """Refuse an output that is one of the inputs or another of the outputs, by any name, or that has no folder."""
    for number, output in enumerate(outputs):
        if given := next((each for each in inputs if _same_file(output, each)), None):
            which = "is an input" if str(given) == str(output) else f"is the input {given}"
            raise InputError(f"{output} {which}, which would be lost. Name another file to write.")
        if os.path.exists(output) and not os.path.isfile(output):  # noqa: PTH110, PTH113 (Path raises for a long name)
            continue
        real = os.path.realpath(output)
        if any(_same_file(output, each) or os.path.realpath(each) == real for each in outputs[:number]):
            raise InputError(f"{output} is named for two outputs. Give each its own file.")
        if not os.path.isdir(Path(real).parent):  # noqa: PTH112
            raise InputError(f"Cannot write {output}: no such folder. Name a file in a folder you can write to.")


def _same_file(one: PathLike, other: PathLike) -> bool:
    try:
        return Path(one).is_file() and Path(one).samefile(other)
    except (OSError, ValueError):
        return False


def write_atomic(path: PathLike, content: str | bytes) -> None:
    """Write a file whole or not at all: a failure or a crash leaves the old one as it was."""
    data = content.encode("utf-8") if isinstance(content, str) else content
    try:
        if Path(path).is_char_device() or Path(path).is_fifo():
            Path(path).write_bytes(data)
        else:
            _replace(Path(path).resolve(), data)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise InputError(f"Cannot write {path}: {reason.lower()}. Name a file in a folder you can write to.") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.parent / f".wheelover-{secrets.token_hex(6)}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def csv_cell(value: Any) -> str:
    """One value as it stands in a CSV file."""
    if isinstance(value, float):
        return f"{value + 0.0:.10g}"
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return "" if value is None else str(value)
