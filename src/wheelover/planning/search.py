"""Finding the nearest change that makes a plan fit."""

from collections.abc import Callable, Sequence


def first_that_fits(choices: Sequence[float], fits: Callable[[float], bool]) -> float | None:
    """The first choice that fits, where each is a larger change than the last. Only some of them are tried."""
    stride = max(1, len(choices) // 4)
    failed = -1
    for index in [*range(stride - 1, len(choices) - 1, stride), len(choices) - 1] if choices else []:
        if fits(choices[index]):
            while index - failed > 1:
                middle = (failed + index) // 2
                failed, index = (failed, middle) if fits(choices[middle]) else (middle, index)
            return float(choices[index])
        failed = index
    return None
