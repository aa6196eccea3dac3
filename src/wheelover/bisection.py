"""Finding where something stops being acceptable. That is a yes or a no, so there is no root for SciPy to find."""

from collections.abc import Callable
from typing import TypeVar

Fault = TypeVar("Fault")


def last_good(
    fault_at: Callable[[float], Fault],
    good: float,
    bad: float,
    within: float,
    rounded: Callable[[float], float] = float,
) -> tuple[float, Fault]:
    """The last value with no fault on the way from `good` to `bad`, and the fault of the nearest one tried beyond it.

    The gap is halved until it is no wider than `within`. Each value is `rounded` before it is tried, so that the answer
    still holds as it is shown.
    """
    fault = fault_at(bad)
    while abs(bad - good) > within and min(good, bad) < (middle := rounded((good + bad) / 2)) < max(good, bad):
        if found := fault_at(middle):
            bad, fault = middle, found
        else:
            good = middle
    return good, fault
