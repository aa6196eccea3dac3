"""A sweep from start to finish."""

import csv
import hashlib
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

import numpy as np

from wheelover import __version__
from wheelover.errors import InputError, check_choice
from wheelover.files import PathLike
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, loading_for, make_model, subject_for
from wheelover.models.contract import Model
from wheelover.models.orders import Order, State
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.schema import Ship
from wheelover.trials.imo.scope import trial_speed_kn
from wheelover.trials.imo.standard import IMO_TRIALS, TRIALS
from wheelover.trials.sweep.cases import SETTINGS, Cases, plan_cases
from wheelover.trials.sweep.columns import Columns
from wheelover.trials.sweep.journal import Journal
from wheelover.trials.sweep.pools import in_order, pool
from wheelover.trials.sweep.summary import Sweep, Tally
from wheelover.trials.sweep.work import Job, run_cases

# The cases in one task: enough to outweigh handing it out, and few enough that an interruption loses little.
_BATCHED_CHUNK, _PLAIN_CHUNK = 250, 8


def sweep(
    ship: AnyShip,
    vary: Mapping[str, Any],
    out: PathLike,
    *,
    sample: int | None = None,
    seed: int = 0,
    only: Iterable[str] = IMO_TRIALS,
    model: AnyModel = None,
    condition: str | None = None,
    speed_kn: float | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int, str], None] | None = None,
) -> Sweep:
    """Run the trials on many variants of a ship, into a table. If it is interrupted, the same call resumes it.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        vary: A list or a `Between` for each name, in the name's unit. A name is a dotted key of the ship file,
            `condition`, `speed_kn`, `depth_m`, `wind`, `waves`, `current` or `rudder_deg`.
        out: The CSV file to write, with a row for each case.
        sample: How many cases to draw at random. By default every combination is run.
        seed: The same seed draws the same sample.
        only: The trials, named as in `run_trials`. By default the five that the IMO judges.
        model: A name or an object. By default the one that `run_trials` uses for each case.
        condition: The loading. By default her first, or that of the model given.
        speed_kn: The approach speed, in knots. By default her fastest order's, or the highest measured.
        workers: How many to keep busy. By default one a core, up to four threads, or all that the cluster has.
        executor: A `concurrent.futures.Executor` to use in place of threads. It is left running.
        scheduler: The address of a Dask scheduler to use in place of threads, as "tcp://HOST:8786".
        progress: Called with the cases done, their total and a word.

    Returns:
        A summary: each figure's range, and how many cases pass each criterion.

    Method:
        A full factorial grid, or a uniform Monte Carlo sample. Each case is judged by IMO MSC.137(76).
    """
    ship = as_ship(ship)
    cases = plan_cases(ship, vary, sample, seed)
    job = _job(ship, cases, only, model, condition, speed_kn)
    columns = Columns(job.names, job.only)
    tally, tell = Tally(columns, cases.count), progress or (lambda *_: None)
    with closing(Journal(out, _fingerprint(job, cases), columns.header)) as journal:
        tally.add(journal.kept_rows())
        resumed = tally.done
        with pool(workers, executor, scheduler) as (workforce, busy):
            tell(resumed, cases.count, "Cases")
            batched = job.only == ("turning",) and not {"wind", "waves"} & set(job.names)
            size = max(min(_BATCHED_CHUNK if batched else _PLAIN_CHUNK, cases.count // (2 * busy)), 1)
            tasks = (
                (job, first, cases.part(first, min(first + size, cases.count)))
                for first in range(resumed, cases.count, size)
            )
            with closing(in_order(workforce, run_cases, tasks, 2 * busy + 2)) as results:
                for lines in results:
                    journal.append(lines)
                    tally.add(csv.reader(lines.splitlines()))
                    tell(tally.done, cases.count, "Cases")
        journal.finish()
    left = [
        f"{name} is from an unfinished sweep of another ship or other cases, so it was not used. Delete it, or run "
        "that sweep again."
        for name in journal.others()
    ]
    return tally.summary(ship.name, os.fspath(out), resumed, left)


def _job(
    ship: Ship, cases: Cases, only: Iterable[str], model: AnyModel, condition: str | None, speed_kn: float | None
) -> Job:
    for name, value in (("condition", condition), ("speed_kn", speed_kn)):
        if value is not None and name in cases.axes:
            raise InputError("it is also varied. Give one value here, or vary it, not both.", name)
    asked = {check_choice("only", name, TRIALS) for name in ([only] if isinstance(only, str) else only)}
    if not asked:
        raise InputError(f"no trial is named. Choose from: {', '.join(TRIALS)}.", "only")
    loading = loading_for(ship, model, condition)
    if isinstance(model, str):
        model = subject_for(loading, model).name
    elif model is not None:
        rebuilt = "condition" in cases.axes or not set(cases.axes) <= set(SETTINGS)
        model = make_model(loading, model, needs=[Ability.PARTICULARS] * rebuilt)
    if not {"speed_kn", "condition"} & set(cases.axes):
        trial_speed_kn(loading, speed_kn)
    return Job(
        ship,
        tuple(cases.axes),
        tuple(name for name in TRIALS if name in asked),
        model,
        loading.name,
        None if speed_kn is None else trial_speed_kn(loading, speed_kn),
    )


def _fingerprint(job: Job, cases: Cases) -> str:
    """A digest of everything that the table depends on."""
    model: Any = job.model
    if isinstance(model, Model):
        # An object is known by what it does.
        turn = model.fly([Order(0.0, 10.0)], State(10.0), np.array([5 * model.length_s(10.0)]))
        model = model.name, model.values, turn.position_m.round(6).tolist()
    settings = __version__, job.ship.model_dump_json(), job.only, model, job.condition, job.speed_kn, cases
    return hashlib.sha256(repr(settings).encode()).hexdigest()
