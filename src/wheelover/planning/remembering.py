"""Keeping what was worked out for a ship, since the next plan mostly differs in one thing alone."""

import functools
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

from wheelover.models.contract import Model
from wheelover.models.environment import Environment

Rest = ParamSpec("Rest")
Found = TypeVar("Found")
_MOST_KEPT = 256


def remembered(
    work: Callable[Concatenate[Model, Environment, Rest], Found],
) -> Callable[Concatenate[Model, Environment, Rest], Found]:
    """The same function, worked out once for the same arguments. Its callers must not change what it gives.

    The user's own models and functions may change from one call to the next, so nothing is kept for those.
    """
    kept: Callable[..., Found] = functools.lru_cache(_MOST_KEPT)(work)

    @functools.wraps(work)
    def found(model: Model, environment: Environment, /, *rest: Any, **named: Any) -> Found:
        return (kept if model.unchanging and not environment.varies else work)(model, environment, *rest, **named)

    return found
