"""The ship, as her file describes her."""

from dataclasses import dataclass
from typing import Any, Self

from pydantic import BaseModel, Field, field_validator, model_validator

from wheelover.documents import Name, Prose, Section
from wheelover.errors import MissingFieldsError, check_choice, fold_name, suggestion
from wheelover.ship.condition import Condition
from wheelover.ship.fitted import Calibration
from wheelover.ship.hydrodynamics import ForceModelName, ShipType
from wheelover.ship.machinery import Engine, Propeller, Rudder, TelegraphOrder, Thruster
from wheelover.ship.particulars_card import Card
from wheelover.ship.plant import Plant, Pods

FORMAT = 1
DEFAULT_CONDITION = "loaded"


class Ship(Section):
    """One ship, in every loading. Only `format`, `name` and `length_m` are always needed."""

    format: int
    name: Name
    source: Prose | None = None
    assumed: list[Name] = []
    type: ShipType | None = None
    length_m: float = Field(ge=0.3, le=1000)
    length_overall_m: float | None = Field(default=None, ge=0.3, le=1100)
    breadth_m: float | None = Field(default=None, ge=0.03, le=200)
    power_kw: float | None = Field(default=None, gt=0, le=1e6)
    water_density_kg_m3: float = Field(default=1025.0, ge=990, le=1250)
    propeller: Propeller = Field(default_factory=Propeller)
    rudder: Rudder = Field(default_factory=Rudder)
    engine: Engine = Field(default_factory=Engine)
    pods: Pods | None = None
    plant: Plant | None = None
    thrusters: list[Thruster] = Field(default=[], max_length=12)
    telegraph: list[TelegraphOrder] = Field(default=[], max_length=100)
    conditions: dict[Name, Condition] = Field(default={}, max_length=200)
    calibration: dict[ForceModelName, Calibration] = {}
    card: Card = Field(default_factory=Card)

    @field_validator("format")
    @classmethod
    def _check_format(cls, version: int) -> int:
        if version != FORMAT:
            raise ValueError(f"is {version}, and this Wheelover reads format {FORMAT}. Correct it, or upgrade.")
        return version

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.breadth_m is not None and self.breadth_m > self.length_m:
            raise ValueError(f"breadth_m ({self.breadth_m:g}) is more than length_m. Are they swapped?")
        self._check_telegraph()
        self.card.check_loadings(list(self.conditions) or [DEFAULT_CONDITION])
        for name, condition in self.conditions.items():
            for number, row in enumerate(condition.turning, 1):
                if abs(row.rudder_deg) > self.rudder.max_deg:
                    raise ValueError(
                        f"conditions.{name}.turning[{number}].rudder_deg is beyond the rudder's limit of "
                        f"{self.rudder.max_deg:g}°. Correct it, or raise rudder.max_deg."
                    )
        for path in self.assumed:
            if not (path and _holds(self, path)):
                raise ValueError(f"assumed lists '{path}', which the file does not hold. Correct or remove it.")
        return self

    def _check_telegraph(self) -> None:
        loadings = list(self.conditions) or [DEFAULT_CONDITION]
        seen = set()
        for number, entry in enumerate(self.telegraph, 1):
            if fold_name(entry.order) in seen:
                raise ValueError(f"telegraph[{number}] repeats the order '{entry.order}'. Keep one.")
            seen.add(fold_name(entry.order))
            for name in entry.speed_kn:
                if name not in loadings:
                    raise ValueError(
                        f"telegraph[{number}].speed_kn names no condition: {name!r}. {suggestion(name, loadings)}"
                    )

    def __repr__(self) -> str:
        size = " by ".join(f"{each:g} m" for each in (self.length_m, self.breadth_m) if each)
        names = list(self.conditions) or [DEFAULT_CONDITION]
        more = f" and {len(names) - 4} more" if names[4:] else ""
        return f"<Ship: {self.name}, {size}; conditions: {', '.join(names[:4])}{more}>"

    __str__ = __repr__

    def loading(self, condition: str | None = None) -> "Loading":
        """The ship in the named condition, or in her first."""
        conditions = self.conditions or {DEFAULT_CONDITION: Condition()}
        name = next(iter(conditions)) if condition is None else check_choice("condition", condition, conditions)
        return Loading(self, name, conditions[name])


def _holds(node: Any, path: str) -> bool:
    """Whether there is a value at that dotted path. The name of a loading may itself have a dot in it."""
    if not path:
        return node is not None
    if isinstance(node, list):
        return any(_holds(each, path) for each in node)
    return isinstance(node, (BaseModel, dict)) and any(
        _holds(value, path[len(key) + 1 :]) for key, value in dict(node).items() if f"{path}.".startswith(f"{key}.")
    )


@dataclass(frozen=True)
class Loading:
    """A ship in one condition: what a motion model is built from."""

    ship: Ship
    name: str
    condition: Condition

    def key(self, field: str) -> str:
        """The dotted name of one of this condition's fields."""
        return f"conditions.{self.name}.{field}"

    def need(self, purpose: str, fields: dict[str, float | None]) -> list[float]:
        """The values of `fields`, or one error that names every one that the file lacks."""
        missing = [name for name, value in fields.items() if value is None]
        if missing:
            raise MissingFieldsError(self.ship.name, purpose, missing)
        return [value for value in fields.values() if value is not None]

    @property
    def hull_key(self) -> str:
        """The table of her hull's coefficients."""
        return f"conditions.{self.name}.mmg"

    @property
    def hull_assumed(self) -> bool:
        """Whether her coefficients and any calibration were carried over from another hull."""
        return self.hull_key in self.ship.assumed

    def calibration(self, model: str) -> Calibration | None:
        """The factors that hold for a force model in this condition: its own, or else the ship's."""
        shared = self.ship.calibration.get(model)
        holds = shared and (shared.condition in (None, self.name) or not self.condition.has_figures)
        return self.condition.calibration.get(model) or (shared if holds else None)

    def telegraph(self, order: str) -> TelegraphOrder | None:
        """The telegraph position of that name, if the file has it."""
        return next((each for each in self.ship.telegraph if fold_name(each.order) == fold_name(order)), None)

    def order_named(self, engine: str, field: str = "order") -> TelegraphOrder:
        """The telegraph position of that name, or its refusal. "stop" and "full astern" are known to every ship."""
        known = {each.order: each for each in self.ship.telegraph}
        known |= {usual: TelegraphOrder(order=usual) for usual in ("stop", "full astern") if not self.telegraph(usual)}
        return known[check_choice(field, "full astern" if fold_name(engine) == "astern" else engine, known)]

    def steady_speed_kn(self, order: TelegraphOrder) -> float:
        """The speed that an ahead order gives."""
        field = f"speed_kn.{self.name} of the [[telegraph]] order '{order.order}'"
        return abs(self.need("that order", {field: order.speed_kn.get(self.name) or None})[0])

    @property
    def deepest_draught_m(self) -> float:
        """Her draught at the deeper end, or zero if the file has none."""
        return (self.condition.draught_m or 0.0) + abs(self.condition.trim_m) / 2

    def ahead_orders(self) -> list[tuple[TelegraphOrder, float]]:
        """The ahead orders that have a speed in this condition, each with that speed in knots, slowest first."""
        ahead = [each for each in self.ship.telegraph if not each.astern and each.speed_kn.get(self.name, 0) > 0]
        return sorted(((each, each.speed_kn[self.name]) for each in ahead), key=lambda pair: pair[1])

    def full_speed_kn(self) -> float | None:
        """Her speed on full ahead, or on her fastest order if none has that name."""
        orders = self.ahead_orders()
        named = [speed for order, speed in orders if fold_name(order.order) == "full ahead"]
        return named[0] if named else orders[-1][1] if orders else None
