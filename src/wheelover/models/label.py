"""Which model gave a result, and how far it rests on measurement."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from wheelover.ship.schema import Loading

Basis = Literal["measured", "estimated"]


@dataclass(frozen=True)
class Estimate:
    """A value that the ship file did not give. `in_range` says whether the ship suits the method."""

    name: str
    value: float
    method: str
    in_range: bool = True


@dataclass(frozen=True)
class ModelLabel:
    """Which model gave a result, and how far its numbers rest on measurement."""

    name: str
    basis: Basis
    ship: str
    condition: str
    length_m: float
    constants: dict[str, float] = field(default_factory=dict)
    estimates: list[Estimate] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)


def label_for(
    loading: Loading, name: str, basis: Basis, constants: dict[str, float], estimates: Sequence[Estimate] = ()
) -> ModelLabel:
    """The label of a model built from `loading`, with the assumed values that bear on that condition."""
    ship = loading.ship
    own = f"conditions.{loading.name}."
    assumed = [path for path in ship.assumed if not path.startswith("conditions.") or f"{path}.".startswith(own)]
    return ModelLabel(name, basis, ship.name, loading.name, ship.length_m, constants, list(estimates), assumed)


def unlike(warnings: Iterable[str]) -> list[str]:
    """The first of each set of warnings that differ only in their figures."""
    kinds: dict[str, str] = {}
    for warning in warnings:
        kinds.setdefault("".join(filter(str.isalpha, warning)), warning)
    return list(kinds.values())


class OutsideLaw(str):
    """A warning that a run has left the range of its hull law. Such a run can give no verdict."""
