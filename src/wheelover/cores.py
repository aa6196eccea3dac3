"""Using every core."""

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Thing = TypeVar("Thing")
Done = TypeVar("Done")
_MOST_THREADS = 16
_thread = threading.local()


def usable_cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_threads(work: Callable[[Thing], Done], things: Sequence[Thing]) -> list[Done]:
    """That work done on each thing, on every core. It is quicker if the work releases the GIL.

    Work that is already in one of those threads is not shared out again.
    """
    if len(things) < 2 or hasattr(_thread, "sharing") or (cores := usable_cores()) < 2:
        return list(map(work, things))
    with ThreadPoolExecutor(min(cores, _MOST_THREADS), initializer=lambda: setattr(_thread, "sharing", True)) as pool:
        return list(pool.map(work, things))
