"""Using every core."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

_sharing = threading.local()


def usable_cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_every_core(work: Callable[[slice], None], count: int, least_each: int) -> None:
    """Call `work` with shares of `count` things, each in a thread. That is quicker if it releases the GIL.

    Work that is itself a share is not shared out again.
    """
    alone = count < 2 * least_each or getattr(_sharing, "now", False)
    if (shares := 1 if alone else min(count // least_each, usable_cores())) == 1:
        return work(slice(0, count))

    def share(number: int) -> None:
        _sharing.now = True
        work(slice(count * number // shares, count * (number + 1) // shares))

    with ThreadPoolExecutor(shares) as pool:
        list(pool.map(share, range(shares)))
