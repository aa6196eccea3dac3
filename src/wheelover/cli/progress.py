"""Showing that a long job is moving, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_S = 2.0


@contextmanager
def progress_shown() -> Iterator[Callable[[int, int, str], None]]:
    """A progress callback: a bar on a terminal, and elsewhere a line every few seconds."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("Starting", total=None)
            yield lambda done, total, words: bar.update(task, completed=done, total=total, description=words)
        return
    last = time.monotonic()

    def line(done: int, total: int, words: str) -> None:
        nonlocal last
        if time.monotonic() - last > _QUIET_S:
            print(f"{words}: {done} of {total}", file=sys.stderr, flush=True)
            last = time.monotonic()

    yield line
