"""Predicting each run by a fit that has not seen it, five minutes at a time."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wheelover.errors import FlightError
from wheelover.fitting.learners import Learner
from wheelover.fitting.replay import Replay, fly_run
from wheelover.fitting.run import Run
from wheelover.models.contract import Model

HORIZON_S = 300.0
# Up to the first of these, each run is left out alone. More are left out in the second's number of groups.
_MOST_ALONE, _FOLDS = 12, 10
_MOST_WINDOWS = 40


@dataclass(frozen=True)
class Unseen:
    """A run's windows, as they were replayed on a `model` that was fitted without it. One that failed is None."""

    model: Model
    starts_s: list[float]
    replays: list[Replay | None]


def folds_of(runs: list[Run]) -> list[list[Run]]:
    """The runs that are left out together: each alone, unless there are many."""
    count = _FOLDS if len(runs) > _MOST_ALONE else len(runs) if len(runs) > 1 else 0
    return [runs[number::count] for number in range(count)]


def five_minutes(model: Model, run: Run, since_s: float = 0.0) -> Replay | None:
    """Five minutes of a run on that model, if it can fly them."""
    until_s = min(since_s + HORIZON_S, run.duration_s)
    try:
        return (
            fly_run(model, run, since_s, until_s)
            if not since_s or len(run.sample_times(since_s, until_s)) > 2
            else None
        )
    except FlightError:
        return None


def predicted(learner: Learner, folds: list[list[Run]], step: Callable[[], None]) -> dict[Run, Unseen]:
    """Each run's first five minutes and every whole five after, or an even choice of them if it is very long."""
    found = {}
    for fold in folds:
        model = learner.without(fold)
        for run in fold:
            count = max(int(run.duration_s / HORIZON_S), 1)
            starts_s = (HORIZON_S * np.unique(np.linspace(0, count - 1, _MOST_WINDOWS).round())).tolist()
            found[run] = Unseen(model, starts_s, [five_minutes(model, run, each) for each in starts_s])
        step()
    return found
