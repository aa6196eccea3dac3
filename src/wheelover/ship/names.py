"""The names of kept ships, and of their files. Any name is allowed, and none ever becomes a path."""

import hashlib
import re
import shlex
import unicodedata
from collections.abc import Collection, Iterable
from urllib.parse import unquote

from wheelover.errors import fold_name
from wheelover.home import NOT_TEXT

MINE = "mine:"
# File systems allow 255 bytes. A name that would take more than this is cut to its first letters and a checksum.
_MOST_BYTES, _LETTERS_LEFT = 200, 40
# The second is what Notepad makes of the first.
_SUFFIX = re.compile(r"\.toml(\.txt)?\Z", re.IGNORECASE)
# What some system forbids in a file's name, a dot that would hide the file, and the first letter of a Windows device.
_ESCAPED = re.compile(
    r'[<>:"/\\|?*%]|^\.|^(?=(con(in\$|out\$)?|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)).', re.IGNORECASE
)


def name_key(name: str) -> str:
    """What two spellings of one name share, whatever their case, Unicode form, hyphens and spacing."""
    return fold_name(unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", name).casefold()))


def tidy_name(name: str) -> str:
    """Any text as one line that fits in a file's name. Tidying it again changes nothing."""
    line = unicodedata.normalize("NFC", NOT_TEXT.sub("\ufffd", " ".join(name.split())))
    if len(_escaped(line).encode()) <= _MOST_BYTES:
        return line
    return f"{line[:_LETTERS_LEFT]}…{hashlib.sha256(name_key(line).encode()).hexdigest()[:8]}"


def file_name(name: str) -> str:
    """The file for a tidy name: an ordinary one on every system."""
    return f"{_escaped(name)}.toml"


def name_of(file: str) -> str | None:
    """The name that a file is listed by, or None if it is hidden or no ship file. Any file may be copied in."""
    stem = _SUFFIX.sub("", file)
    if stem == file or file.startswith("."):
        return None
    return tidy_name(unquote(stem) if _escaped(unquote(stem)) == stem else stem) or tidy_name(file)


def spellings(wanted: str, names: Collection[str]) -> list[str]:
    """The names that `wanted` may mean: itself, or else each that is spelt nearly so."""
    if (wanted := tidy_name(wanted)) in names:
        return [wanted]
    key = name_key(wanted)
    return [name for name in names if name_key(name) == key]


def without_mark(wanted: str) -> str:
    """A name with any `mine:` taken off its front."""
    return wanted[len(MINE) :] if wanted[: len(MINE)].lower() == MINE else wanted


def quoted(names: Iterable[str]) -> str:
    """Names in a message."""
    return ", ".join(f"'{name}'" for name in names)


def shell_word(name: str) -> str:
    """A name as it is typed in a command. Double quotes suit every shell, but for a few signs."""
    word = shlex.quote(name)
    return word if word == name or re.search(r'["$`\\!]', name) else f'"{name}"'


def _escaped(name: str) -> str:
    return _ESCAPED.sub(lambda found: f"%{ord(found[0]):02X}", name)
