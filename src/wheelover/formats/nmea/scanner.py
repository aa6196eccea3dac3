"""Finding the sentences in lines of text, one line at a time and in bounded memory."""

import io
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import xor
from pathlib import Path

from wheelover.errors import InputError
from wheelover.files import PathLike, marked_encoding, unreadable
from wheelover.formats.nmea.stamps import Stamp, epoch_s, read_stamp

MAX_FILE_BYTES = 2_000_000_000
MAX_LINE_CHARACTERS = 10_000
MAX_SOURCES = 1_000

_SENTENCE = re.compile(r'[$!]([A-Z][A-Z0-9]{3,9},[^$!*\\"\r\n]*)(\*[0-9A-Fa-f]{0,2})?')
_TAG_BLOCK = re.compile(r"\\([a-z]:[^\\*]*)(\*[0-9A-Fa-f]{0,2})?\\")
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

    @property
    def source(self) -> str:
        """The name of the instrument that sent it, as far as the sentence shows."""
        name = f"{self.fields[0]} of {self.station}" if self.station else self.fields[0]
        # Two receivers often share a talker, and then only their editions of the standard tell them apart.
        return f"{name} ({len(self.fields) - 1} fields)" if self.kind in ("RMC", "GLL") else name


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
    return reduce(xor, text.encode("latin-1", "replace"), 0)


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
        self._last_stamp: tuple[str, Stamp | None] = ("", None)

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
            following = _SENTENCE.search(line, end)
            after = "" if following else line[end:]
            if sentence := self._sentence(line[start : found.start()], found[1], found[2], after):
                sentences.append(sentence)
            start, found = end, following
        return sentences

    def _sentence(self, before: str, body: str, check: str | None, after: str) -> Sentence | None:
        if check is None:
            if end := _END_OF_FIELDS.search(body):
                body, after = body[: end.start()], body[end.start() :]
            fields = body.split(",")
            if len(fields) < self._fewest_fields.get(fields[0], 0):
                self.cut_short.add(self.lines)
                return None
            self.unchecked.add(self.lines)
        elif self._passes(body, check):
            fields = body.split(",")
            if len(fields) < self._fewest_fields.get(fields[0], 999) and len(self._fewest_fields) < MAX_SOURCES:
                self._fewest_fields[fields[0]] = len(fields)
        else:
            return None
        stamp, station = None, ""
        if "\\" in before:
            tags = {}
            for text, tag_check in _TAG_BLOCK.findall(before):
                if tag_check and not self._passes(text, tag_check):
                    return None
                tags.update({tag[:2]: tag[2:] for tag in text.split(",")})
            station = tags.get("s:", "")[:20]
            if (t_s := epoch_s(tags.get("c:", ""))) is not None:
                stamp = Stamp("the tag blocks", t_s, True)
            before = before.partition("\\")[0]
        stamp = stamp or (self._stamp(before) if before else None) or (self._stamp(after) if len(after) > 2 else None)
        address = fields[0]
        return Sentence(
            self.lines, self.sentences, address if address[0] == "P" else address[2:], fields, stamp, station
        )

    def _passes(self, text: str, check: str) -> bool:
        if len(check) > 1 and checksum(text) == int(check[1:], 16):
            return True
        self.bad_checksums.add(self.lines)
        return False

    def _stamp(self, text: str) -> Stamp | None:
        if text != self._last_stamp[0]:
            self._last_stamp = text, read_stamp(text)
        return self._last_stamp[1]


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
