"""What the plans of a turn, a stop and an evasion have in common."""

from dataclasses import dataclass, field

from wheelover.charts.result import ChartCheck
from wheelover.models.contract import Model
from wheelover.models.environment import Current, Environment, Waves, Wind
from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order
from wheelover.models.track import NOT_IN_JSON
from wheelover.planning.conning.steps import ConningStep
from wheelover.planning.corridor import Corridor
from wheelover.results import Result


@dataclass(frozen=True, kw_only=True)
class ManoeuvrePlan(Result):
    """One manoeuvre, from `start_s` to `end_s`, and the water that it was planned in.

    If it is not `feasible`, `reason` says why. `orders` are exact and timed, and `conning` is how they are spoken.
    """

    feasible: bool
    reason: str | None = None
    model: ModelLabel
    speed_kn: float
    current: Current | None = None
    current_varies: bool = False
    wind: Wind | None = None
    waves: Waves | None = None
    depth_m: float | None = None
    position: tuple[float, float] | None = None
    start_s: float | None = None
    end_s: float | None = None
    orders: list[Order] = field(default_factory=list)
    conning: list[ConningStep] = field(default_factory=list)
    corridor: Corridor | None = None
    chart_check: ChartCheck | None = None
    warnings: list[str] = field(default_factory=list)
    flown_in: tuple[Model, Environment] | None = field(default=None, metadata=NOT_IN_JSON, repr=False, compare=False)
