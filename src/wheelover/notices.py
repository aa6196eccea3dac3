"""What is noticed of a file on the way to an answer, where the function that notices has no result to put it in."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


class FileWarning(UserWarning):
    """A file was read or written, but not quite as it stands or as was asked."""


@dataclass
class Notices:
    """Warnings, and lines that say how a file was understood."""

    warnings: list[str] = field(default_factory=list)
    understood: list[str] = field(default_factory=list)


_GATHERED: ContextVar[Notices | None] = ContextVar("notices", default=None)


@contextmanager
def gathering() -> Iterator[Notices]:
    """Keep what is noticed meanwhile. Otherwise a warning goes to Python's own `warnings`."""
    token = _GATHERED.set(notices := Notices())
    try:
        yield notices
    finally:
        _GATHERED.reset(token)


def gathered() -> Notices:
    """What has been kept so far."""
    return _GATHERED.get() or Notices()


def warn(words: str) -> None:
    """Give a warning, once."""
    if (notices := _GATHERED.get()) is None:
        warnings.warn(words, FileWarning, stacklevel=3)
    elif words not in notices.warnings:
        notices.warnings.append(words)


def tell(words: str) -> None:
    """Say how a file was understood, if anyone is gathering that."""
    gathered().understood.append(words)
