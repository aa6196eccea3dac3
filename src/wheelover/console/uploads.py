"""Files sent from a browser. Their names are labels, never paths."""

import base64
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from pydantic import Field

from wheelover.console.answers import Body
from wheelover.errors import InputError, WheeloverError

_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


class Upload(Body):
    """One file."""

    name: str = Field(max_length=1000, description="Shown in messages, and its suffix tells the format. Never a path.")
    data: str = Field(description="The file's bytes in base64.")


def safe_name(name: str) -> str:
    """The last part of a name, cut down to what every file system takes as an ordinary file."""
    last = re.sub(r"[^\w .()+,-]", "_", re.split(r"[/\\]", name)[-1]).strip(". ")
    stem, suffix = Path(last).stem[:48].strip(". ") or "upload", Path(last).suffix[:10].rstrip(" ")
    return f"_{stem}{suffix}" if _DEVICE.match(stem) else stem + suffix


def without_folder(text: str, folder: Path) -> str:
    """The text with each path into that folder cut down to the file's own name."""
    return re.sub(re.escape(str(folder)) + r"[/\\]?", "", text)


@contextmanager
def unpacked(uploads: Sequence[Upload], field: str | None = None) -> Iterator[list[Path]]:
    """The files, side by side in a temporary folder that no error raised meanwhile will name.

    A second file of the same name gets a number. `field` is the input to blame for data that is not base64.
    """
    with tempfile.TemporaryDirectory(prefix="wheelover-") as made:
        folder = Path(made).resolve()
        paths: list[Path] = []
        for upload in uploads:
            first = path = folder / safe_name(upload.name)
            number = 1
            while path.exists():
                number += 1
                path = first.with_stem(f"{first.stem} ({number})")
            try:
                path.write_bytes(base64.b64decode(upload.data, validate=True))
            except ValueError:
                raise InputError(f"{path.name} did not arrive as base64. Send it again.", field) from None
            paths.append(path)
        try:
            yield paths
        except WheeloverError as error:
            error.args = tuple(without_folder(each, folder) if isinstance(each, str) else each for each in error.args)
            if isinstance(error, InputError):
                error.message = without_folder(error.message, folder)
            raise
