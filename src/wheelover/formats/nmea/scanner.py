"""Finding the sentences in lines of text, one line at a time and in bounded memory."""

import io
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path
from string import hexdigits

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PathLike, marked_encoding, unreadable
from wheelover.formats.nmea.stamps import Stamp, epoch_s, read_stamp

MAX_FILE_BYTES = 2_000_000_000
MAX_LINE_CHARACTERS = 10_000
MAX_SOURCES = 1_000

_ADDRESS = r"(?:[A-Z][A-Z0-9]{3,9}+|\d[A-Z0-9][A-Z]{3})"
_SENTENCE = re.compile(rf'[$!]({_ADDRESS},[^$!*\\"\r\n]*)(\*[0-9A-Fa-f]{{0,2}})?')
_LONE_SENTENCE = re.compile(rf'([^$!]{{0,500}}+)[$!]({_ADDRESS},[^$!*\\"\r\n]{{0,5000}}+)(\*[0-9A-Fa-f]{{2}})')
_BATCH_LINES = 2000
_TAG_BLOCK = re.compile(r"\\([a-z]:[^\\*]*)(\*[0-9A-Fa-f]{0,2})?\\")
_CHECKS = {f"*{a}{b}": int(a + b, 16) for a in ("", *hexdigits) for b in hexdigits}
_LOW_512 = (1 << 512) - 1
_END_OF_FIELDS = re.compile(r"(?<=[^, ]) |[;\t]")


@dataclass(slots=True)
class Sentence:
    """One sound sentence. `fields[0]` is its address, such as GPRMC, so the rest are numbered as in the standard."""

    line: int
    number: int  # its place among all sentences, sound or not
    kind: str  # such as RMC; the whole address if it is proprietary
    fields: list[str]
    stamp: Stamp | None  # from a tag block or a logger
    station: str  # a tag block's source
    source: str  # the instrument that sent it, as far as the sentence shows


@dataclass(slots=True)
class Tally:
    """How often something happened, and where it first did."""

    count: int = 0
    first_line: int = 0

    def add(self, line: int) -> None:
        """Count one more."""
        self.count += 1
        self.first_line = self.first_line or line

    def __str__(self) -> str:
        return f"{self.count:,} ({'first on ' if self.count > 1 else ''}line {self.first_line})"


def checksum(text: str) -> int:
    """The checksum of what stands between a sentence's first mark and its asterisk."""
    # Folding one long integer in half is about twice as quick as taking the bytes one by one.
    bits = int.from_bytes(text.encode("latin-1", "replace"))
    while high := bits >> 512:
        bits = high ^ bits & _LOW_512
    bits ^= bits >> 256
    bits ^= bits >> 128
    bits ^= bits >> 64
    bits ^= bits >> 32
    bits ^= bits >> 16
    return (bits ^ bits >> 8) & 255


def _checksums(texts: list[str]) -> list[int]:
    starts = np.cumsum([0, *map(len, texts[:-1])])
    letters = np.frombuffer("".join(texts).encode("latin-1", "replace"), np.uint8)
    sums: list[int] = np.bitwise_xor.reduceat(letters, starts).tolist()
    return sums


class Scanner:
    """Takes lines in order, gives their sound sentences, and counts the rest."""

    def __init__(self) -> None:
        self.lines = 0
        self.sentences = 0
        self.bad_checksums = Tally()
        self.cut_short = Tally()
        self.unchecked = Tally()
        self.other_lines = Tally()
        self._fewest_fields: dict[str, int] = {}
        self._before, self._beside = "", _read_before("")  # a burst of sentences shares them

    def scan(self, line: str) -> list[Sentence]:
        """The sentences on the next line: usually one."""
        self.lines += 1
        sentences = []
        start = 0
        found = _SENTENCE.search(line) if len(line) <= MAX_LINE_CHARACTERS else None
        if not found and line.strip():
            self.other_lines.add(self.lines)
        while found:
            self.sentences += 1
            end = found.end()
            following = _SENTENCE.search(line, end) if end < len(line) else None
            after = "" if following else line[end:]
            if sentence := self._sentence(line[start : found.start()], found[1], found[2], after):
                sentences.append(sentence)
            start, found = end, following
        return sentences

    def scan_all(self, lines: Iterable[str]) -> Iterator[Sentence]:
        """The same for many lines. Where a line is one sentence, its checksum is worked out with its neighbours'."""
        unread = iter(lines)
        while batch := list(islice(unread, _BATCH_LINES)):
            found = list(map(_LONE_SENTENCE.fullmatch, batch))
            for line, lone, summed in zip(
                batch, found, _checksums([each[2] if each else "$" for each in found]), strict=True
            ):
                if lone is None:
                    yield from self.scan(line)
                    continue
                self.lines += 1
                self.sentences += 1
                if sentence := self._sentence(lone[1], lone[2], lone[3], "", summed):
                    yield sentence

    def _sentence(
        self, before: str, body: str, check: str | None, after: str, summed: int | None = None
    ) -> Sentence | None:
        if check is None:
            if end := _END_OF_FIELDS.search(body):
                body, after = body[: end.start()], body[end.start() :]
            fields = body.split(",")
            if len(fields) < self._fewest_fields.get(fields[0], 0):
                self.cut_short.add(self.lines)
                return None
            self.unchecked.add(self.lines)
        elif (checksum(body) if summed is None else summed) == _CHECKS.get(check):
            fields = body.split(",")
            if len(fields) < self._fewest_fields.get(fields[0], 999) and len(self._fewest_fields) < MAX_SOURCES:
                self._fewest_fields[fields[0]] = len(fields)
        else:
            self.bad_checksums.add(self.lines)
            return None
        if before != self._before:
            self._before, self._beside = before, _read_before(before)
        sound, stamp, station = self._beside
        if not sound:
            self.bad_checksums.add(self.lines)
            return None
        if stamp is None and len(after) > 2:
            stamp = read_stamp(after)
        kind, source = _names(fields[0], station, len(fields))
        return Sentence(self.lines, self.sentences, kind, fields, stamp, station, source)


@lru_cache(MAX_SOURCES)
def _names(address: str, station: str, count: int) -> tuple[str, str]:
    """A sentence's kind and its source."""
    kind, name = address if address[0] == "P" else address[2:], f"{address} of {station}" if station else address
    # Two receivers often share a talker, and then only their editions of the standard tell them apart.
    return kind, f"{name} ({count - 1} fields)" if kind in ("RMC", "GLL") else name


def _read_before(before: str) -> tuple[bool, Stamp | None, str]:
    """Whether the text before a sentence passes its checksums, the time in it, and the source that it names."""
    stamp, station = None, ""
    for text, check in _TAG_BLOCK.findall(before):
        if check and checksum(text) != _CHECKS.get(check):
            return False, None, ""
        for tag in text.split(","):
            if tag[:2] == "s:":
                station = tag[2:22]
            elif tag[:2] == "c:" and (t_s := epoch_s(tag[2:])) is not None:
                stamp = Stamp("the tag blocks", t_s, True)
    return True, stamp or read_stamp(before.partition("\\")[0]), station


def file_lines(path: PathLike) -> Iterator[str]:
    """A file's lines in any encoding. Of one that is too long, only enough is kept to show that it is."""
    too_large = InputError(f"{path} is larger than the limit of {MAX_FILE_BYTES / 1e9:g} GB. Split it into parts.")
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                raise too_large
            # Sentences are ASCII, so every unmarked encoding reads alike.
            text = io.TextIOWrapper(file, marked_encoding(file.peek(4096)) or "latin-1", errors="replace")
            size, rest = 0, ""
            while block := text.read(1 << 18):
                size += len(block)
                if size > MAX_FILE_BYTES:
                    raise too_large
                *lines, rest = (rest[: MAX_LINE_CHARACTERS + 1] + block).split("\n")
                yield from lines
            if rest:
                yield rest
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
