"""The user's own folder, where the console and the command line keep their plans and their ships."""

import os
from pathlib import Path

from wheelover.errors import InputError
from wheelover.files import unreadable, write_atomic


class NewerFormatError(InputError):
    """A file that may be sound, but is of a later format than this release reads."""


def home_folder() -> Path:
    """WHEELOVER_HOME, or else the user's data folder."""
    if home := os.environ.get("WHEELOVER_HOME"):
        return Path(home).expanduser()
    import platformdirs

    return platformdirs.user_data_path("wheelover", appauthor=False)


def contents(folder: Path) -> list[Path]:
    """What is in a folder, in order of name. Nothing, if it has not been made yet."""
    try:
        return [folder / name for name in sorted(os.listdir(folder))]  # noqa: PTH208 (texts sort quicker than paths)
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise unreadable(folder, error) from None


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


def printable(text: str) -> str:
    """A file's name, or an error that quotes it, as it can safely be listed."""
    return "".join(filter(str.isprintable, text))


def fault_of(error: InputError) -> dict[str, str]:
    """The `state` and the `reason` with which a file that does not open is listed."""
    return {"state": "newer" if isinstance(error, NewerFormatError) else "damaged", "reason": printable(error.message)}
