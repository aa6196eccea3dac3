"""Giving up work whose answer is no longer wanted."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

_unwanted: ContextVar[Event | None] = ContextVar("unwanted", default=None)


class CancelledError(Exception):
    """The work was given up. It is no `WheeloverError`, so that no planner takes it for a reason to try otherwise."""


@contextmanager
def cancelled_by(unwanted: Event | None) -> Iterator[None]:
    """Work within is given up at its next flight once that is set. With None it runs to its end."""
    token = _unwanted.set(unwanted)
    try:
        yield
    finally:
        _unwanted.reset(token)


def stop_if_cancelled() -> None:
    """Raise `CancelledError` if the work in hand is no longer wanted."""
    if (unwanted := _unwanted.get()) is not None and unwanted.is_set():
        raise CancelledError
