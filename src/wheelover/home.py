"""The user's own folder, where the console and the command line keep their plans and their ships."""

import os
import re
from pathlib import Path

from wheelover.errors import InputError
from wheelover.files import unreadable, write_atomic

MAX_NAME_LETTERS = 200
# Far more than a plan or a ship may be, so that a file that is too large to open can still be exported.
MAX_COPIED_BYTES = 50_000_000
NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class NewerFormatError(InputError):
    """A file that may be sound, but is of a later format than this release reads."""


def home_folder() -> Path:
    """WHEELOVER_HOME, or else the user's data folder."""
    if home := os.environ.get("WHEELOVER_HOME"):
        return Path(os.path.expanduser(home))  # noqa: PTH111 (Path raises for a user who is not known)
    import platformdirs

    return platformdirs.user_data_path("wheelover", appauthor=False)


def contents(folder: Path, *, folders: bool = False) -> list[Path]:
    """The files in a folder, or else its folders, in order of name. None, if it has not been made yet."""
    try:
        with os.scandir(folder) as found:
            return [folder / name for name in sorted(each.name for each in found if _is_kind(each, folders))]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise unreadable(folder, error) from None


def _is_kind(entry: os.DirEntry[str], folder: bool) -> bool:
    try:
        return entry.is_dir() if folder else entry.is_file()
    except OSError:
        return False


def unwritable(folder: Path, error: BaseException) -> InputError:
    """The error for one of the user's folders that takes no file."""
    reason = str(getattr(error, "strerror", None) or error).lower()
    return InputError(
        f"Cannot write in {folder}: {reason}. Make room there, or set WHEELOVER_HOME to a folder you can write to."
    )


def write_in(folder: Path, name: str, content: str | bytes) -> None:
    """Write a file whole or not at all, making its folder if need be."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomic(folder / name, content)
    except OSError as error:
        raise unwritable(folder, error) from None
    except InputError as error:
        raise unwritable(folder, error.__context__ or error) from None


def one_line_name(name: str, of_what: str, field: str = "name") -> str:
    """The name of a plan or a ship as one tidy line, or its refusal."""
    line = " ".join(name.split())
    if not 0 < len(line) <= MAX_NAME_LETTERS or NOT_TEXT.search(line):
        raise InputError(f"a {of_what} needs a name. Give 1 to {MAX_NAME_LETTERS} printable characters.", field)
    return line


def printable(text: str) -> str:
    """A file's name, or an error that quotes it, as it can safely be listed."""
    return "".join(filter(str.isprintable, text))


def fault_of(error: InputError) -> dict[str, str]:
    """The `state` and the `reason` with which a file that does not open is listed."""
    return {"state": "newer" if isinstance(error, NewerFormatError) else "damaged", "reason": printable(error.message)}
