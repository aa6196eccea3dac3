"""Using every core."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor


def usable_cores() -> int:
    """How many cores this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_every_core(work: Callable[[slice], None], count: int, least_each: int) -> None:
    """Call `work` with shares of `count` things, each in a thread. That is quicker if it releases the GIL."""
    shares = max(min(count // least_each, usable_cores()), 1) if count >= 2 * least_each else 1
    first, *others = (slice(count * each // shares, count * (each + 1) // shares) for each in range(shares))
    if not others:
        return work(first)
    with ThreadPoolExecutor(len(others)) as pool:
        done = pool.map(work, others)
        work(first)
        list(done)
