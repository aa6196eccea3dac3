"""What a fit gives."""

from collections.abc import Callable
from dataclasses import dataclass, field

from wheelover.fitting.intervals import Parameter
from wheelover.fitting.replay import Replay
from wheelover.models.contract import Model
from wheelover.models.track import NOT_IN_JSON
from wheelover.results import Result
from wheelover.ship.schema import Ship

# Told the steps done, the steps in all, and what is being done.
Progress = Callable[[int, int, str], None]


@dataclass(frozen=True)
class Miss:
    """How far a replay strays from what was measured. None where the log has nothing to set against it."""

    heading_rms_deg: float | None
    position_error_max_m: float | None
    speed_rms_kn: float | None

    @classmethod
    def of(cls, flown: Replay | None) -> "Miss | None":
        """The errors of a replay, if there was one."""
        return cls(flown.heading_rms_deg, flown.position_error_max_m, flown.speed_rms_kn) if flown else None


@dataclass(frozen=True, kw_only=True)
class RunFit:
    """One manoeuvre, replayed on the fitted ship; and its first five minutes, on a fit that had not seen it.

    `left_out_windows_m` is the largest miss in each five minutes of it on that fit.
    """

    name: str
    kind: str
    start_s: float
    duration_s: float
    heading_rms_deg: float | None
    position_error_max_m: float | None
    speed_rms_kn: float | None
    left_out: Miss | None = None
    left_out_windows_m: list[float] = field(default_factory=list)
    unseen: Replay | None = field(default=None, metadata=NOT_IN_JSON, repr=False)
    replays: list[Replay] = field(default_factory=list, metadata=NOT_IN_JSON, repr=False)


@dataclass(frozen=True, kw_only=True)
class Fit(Result):
    """A fitted `ship`, and how well she fits. A fit that does not converge raises `FitError` instead.

    `fitted_model` is ready for any `model=`. For a model of your own it is the only place that holds the fit.
    `tried` has each model's median miss on left-out runs, in m. `not_covered` says what the logs did not show.
    """

    ship: Ship = field(metadata=NOT_IN_JSON, repr=False)
    fitted_model: Model | None = field(default=None, metadata=NOT_IN_JSON, repr=False, compare=False)
    name: str
    condition: str
    model: str
    understood: dict[str, list[str]]
    parameters: dict[str, Parameter]
    undetermined: list[str]
    derived: dict[str, float]
    runs: list[RunFit]
    figures: dict[str, dict[str, float | None]]
    left_out_median_m: float | None
    left_out_worst_m: float | None
    warnings: list[str]
    tried: dict[str, float] = field(default_factory=dict)
    not_covered: list[str] = field(default_factory=list)
