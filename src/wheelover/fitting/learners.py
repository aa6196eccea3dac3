"""What every fit does: learn from all the runs, again without some, and say what was learnt. And the fit of rows."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Protocol

from wheelover.errors import FitError, InputError
from wheelover.fitting.intervals import Parameter, rounded
from wheelover.fitting.linear_fit import RowFit, fit_row, group_runs, main_helm_deg, same_row
from wheelover.fitting.run import Run
from wheelover.models.choice import make_model
from wheelover.models.contract import Changes, Model
from wheelover.models.registry import Entry
from wheelover.ship.schema import Loading, Ship
from wheelover.ship.writing import revised
from wheelover.units import side_name


@dataclass(frozen=True)
class Learnt:
    """The changes to the ship file, and what the user should know of them. `record` goes into the fit's record."""

    changes: Changes
    parameters: dict[str, Parameter]
    warnings: list[str] = field(default_factory=list)
    derived: dict[str, float] = field(default_factory=dict)
    record: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, dict[str, float | None]] = field(default_factory=dict)
    model: Model | None = None


def changed_ship(loading: Loading, changes: dict[tuple[str, ...], Any]) -> Ship:
    """The ship with a learner's changes. A hull that has been calibrated is no longer `assumed`."""
    within, assumed = ("conditions", loading.name), loading.ship.assumed
    placed = {
        path if path[0] in ("calibration", "conditions") else within + path: value for path, value in changes.items()
    }
    if loading.hull_assumed and any("calibration" in path for path in changes):
        placed[("assumed",)] = [each for each in assumed if each != loading.hull_key] or None
    try:
        return revised(loading.ship, placed)
    except InputError as error:
        raise FitError(f"The fit gives no usable ship. {error}") from None


def stored_model(loading: Loading, name: str, changes: Changes) -> Model:
    """The model of that name, as it is once the ship file has those changes."""
    return make_model(changed_ship(loading, changes), name, loading.name)


class Learner(Protocol):
    """The fit of one model to a set of runs. `learn` calls its argument `steps` times."""

    steps: int

    def learn(self, step: Callable[[], None]) -> None:
        """Fit to every run."""

    def without(self, runs: list[Run]) -> Model:
        """The model that a fit without those runs would give."""

    def result(self) -> Learnt:
        """What the fit to every run found."""


class RowLearner:
    """A linear model: one turning row for each rudder angle, side and speed in the runs."""

    def __init__(self, entry: Entry, runs: list[Run]) -> None:
        self.entry, self.loading, self.groups = entry, entry.loading, group_runs(runs)
        self.steps = len(self.groups)
        self.fits: list[RowFit] = []

    def learn(self, step: Callable[[], None]) -> None:
        """Fit each row."""
        for group in self.groups:
            self.fits.append(fit_row(group, self.entry))
            step()

    def _limited(self, row: dict[str, float]) -> dict[str, float]:
        limit = self.loading.ship.rudder.max_deg
        share = min(1.0, limit / abs(row["rudder_deg"]))
        return row | {
            "rudder_deg": rounded(share * row["rudder_deg"]),
            "rate_deg_s": rounded(share * row["rate_deg_s"]),
        }

    def without(self, runs: list[Run]) -> Model:
        """The model of the rows from the other runs alone."""
        fitted = {tuple(group): whole.row for group, whole in zip(self.groups, self.fits, strict=True)}
        rows = [
            fitted.get(tuple(group)) or fit_row(group, self.entry, intervals=False).row
            for group in group_runs([run for group in self.groups for run in group if run not in runs])
        ]
        return stored_model(self.loading, self.entry.name, {("turning",): list(map(self._limited, rows))})

    def result(self) -> Learnt:
        """The file's rows, with each fitted one in the place of any that it repeats."""
        rows = [row.model_dump(exclude_unset=True) for row in self.loading.condition.turning]
        fitted: list[dict[str, float]] = []
        parameters: dict[str, Parameter] = {}
        for group, each in zip(self.groups, self.fits, strict=True):
            row, both_sides = self._limited(each.row), main_helm_deg(group[0])[1]
            angle, speed_kn = row["rudder_deg"], row["speed_kn"]
            repeats = [
                number
                for number, old in enumerate(rows)
                if old not in fitted
                and same_row(
                    angle, speed_kn, abs(old["rudder_deg"]) if both_sides else old["rudder_deg"], old["speed_kn"]
                )
            ]
            rows = [old for number, old in enumerate(rows) if number not in repeats]
            rows.insert(repeats[0] if repeats else len(rows), row)
            fitted.append(row)
            name = f"{'helm' if both_sides else side_name(angle)}_{abs(angle):.0f}_at_{speed_kn:.0f}kn." * (
                len(self.fits) > 1
            )
            parameters |= {name + key: value for key, value in each.parameters.items()}
        warnings = [warning for each in self.fits for warning in each.warnings]
        needed = ["rate_deg_s", "t1_s", "t2_s"][self.entry.lags]
        for row in rows:
            if needed not in row:
                row |= {name: row.get(name, 0.0) for name in ("t1_s", needed)}
                warnings.append(f"The older row for {row['rudder_deg']:g}° had no {needed}, so it is given as zero.")
        if any("neutral_rudder_deg" not in row for row in fitted):
            warnings.append(
                "Where the helm never moves in a run, its neutral angle cannot be found, and is taken as zero."
            )
        changes: Changes = {("turning",): rows}
        return Learnt(changes, parameters, warnings, model=stored_model(self.loading, self.entry.name, changes))
