"""The tether file. Vectors are ahead, starboard and down, from the ship's tow point at the surface."""

import os
from importlib import resources
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from wheelover.documents import Name, Prose, Section, parse_toml, validate
from wheelover.errors import InputError, check_range, suggestion
from wheelover.files import PathLike, decode, read_bytes
from wheelover.limits import MAX_TOML_BYTES

MOST_CABLES, MOST_LAYERS, MOST_SPEED_MS, MOST_LENGTH_M = 100, 200, 15.0, 50_000.0

Place = Annotated[list[Annotated[float, Field(ge=-MOST_LENGTH_M, le=MOST_LENGTH_M)]], Field(min_length=3, max_length=3)]
Force = Annotated[list[Annotated[float, Field(ge=-1e8, le=1e8)]], Field(min_length=3, max_length=3)]
Thrust = Annotated[list[Annotated[float, Field(gt=0, le=1e8)]], Field(min_length=3, max_length=3)]


class Bulk(Section):
    """Something with weight in water, negative if it floats, and a drag of ½ρ C V² ∇^(2/3)."""

    weight_in_water_n: float = Field(default=0.0, ge=-1e8, le=1e8)
    drag_coefficient: float = Field(default=0.0, ge=0, le=20)
    volume_m3: float = Field(default=0.0, ge=0, le=1e4)

    @model_validator(mode="after")
    def _check_drag(self) -> Self:
        if len({"drag_coefficient", "volume_m3"} & self.model_fields_set) == 1:
            raise ValueError("needs both drag_coefficient and volume_m3 for its drag. Give both, or neither.")
        return self

    @property
    def drag_area_m2(self) -> float:
        """Its drag over the dynamic pressure."""
        return float(self.drag_coefficient * self.volume_m3 ** (2 / 3))


class Body(Bulk):
    """A depressor or a float. With `position_m` it is held there; without, it hangs free."""

    position_m: Place | None = None


class Vehicle(Bulk):
    """Where she is from the ship or from the nearest body, or else the cable's force on her; and her limits."""

    position_m: Place | None = None
    from_depressor_m: Place | None = None
    force_n: Force | None = None
    max_thrust_n: Thrust | None = None
    max_power_kw: float | None = Field(default=None, gt=0, le=1e5)
    thruster_area_m2: float | None = Field(default=None, ge=1e-4, le=100)
    thruster_efficiency: float | None = Field(default=None, ge=0.01, le=1)

    @model_validator(mode="after")
    def _check_place(self) -> Self:
        if sum(each is not None for each in (self.position_m, self.from_depressor_m, self.force_n)) != 1:
            raise ValueError("needs one of position_m, from_depressor_m and force_n. Give just one.")
        if self.position_m and self.position_m[2] < 0:
            raise ValueError("has a position_m above the surface. Its third figure is her depth, positive down.")
        return self


class Cable(Section):
    """One link, with any body at its lower end. Both drag coefficients are on the diameter."""

    length_m: float = Field(ge=0.01, le=MOST_LENGTH_M)
    diameter_m: float = Field(ge=1e-4, le=1)
    weight_in_water_n_m: float = Field(ge=-1e4, le=1e4)
    normal_drag: float = Field(default=1.2, ge=0.01, le=10)
    tangential_drag: float = Field(default=0.02, ge=0, le=1)
    working_load_n: float | None = Field(default=None, gt=0, le=1e9)
    least_bend_radius_m: float | None = Field(default=None, gt=0, le=100)
    body: Body | None = None


class Layer(Section):
    """The current at one depth. `set_deg` is where it flows to, true."""

    depth_m: float = Field(ge=0, le=MOST_LENGTH_M)
    speed_ms: float = Field(ge=0, le=MOST_SPEED_MS)
    set_deg: float = Field(ge=0, le=360)


class Rig(Section):
    """Ship, cables from the ship downwards, and vehicle, all moving together at `speed_ms` over the ground."""

    format: Literal[1]
    name: Name = "Tether"
    source: Prose = ""
    speed_ms: float = Field(ge=-MOST_SPEED_MS, le=MOST_SPEED_MS)
    heading_deg: float = Field(default=0.0, ge=0, le=360)
    water_density_kg_m3: float = Field(default=1025.0, ge=900, le=1300)
    water_depth_m: float | None = Field(default=None, gt=0, le=MOST_LENGTH_M)
    current: list[Layer] = Field(default_factory=list, max_length=MOST_LAYERS)
    vehicle: Vehicle
    cables: list[Cable] = Field(min_length=1, max_length=MOST_CABLES)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(upper.depth_m >= lower.depth_m for upper, lower in pairwise(self.current)):
            raise ValueError("each [[current]] must be deeper than the one before. Sort them by depth_m.")
        held = [number for number, each in enumerate(self.cables, 1) if each.body and each.body.position_m]
        if held and (self.vehicle.position_m is None or held[-1] == len(self.cables)):
            raise ValueError(
                f"cables[{held[-1]}].body.position_m needs a cable below it, and vehicle.position_m. Check them."
            )
        if self.vehicle.from_depressor_m and not any(each.body for each in self.cables[:-1]):
            raise ValueError("vehicle.from_depressor_m needs a body on an upper cable. Add one, or give position_m.")
        return self

    def __repr__(self) -> str:
        count, length_m = len(self.cables), sum(each.length_m for each in self.cables)
        return f"<Rig: {self.name}, {length_m:g} m in {count} cable{'s' * (count != 1)}, at {self.speed_ms:g} m/s>"

    __str__ = __repr__


AnyRig = Rig | PathLike


def revised_rig(rig: AnyRig, *, length_m: float | None = None, **changes: Any) -> Rig:
    """Change some of a rig's top-level keys or the length paid out, and check it again.

    Args:
        rig: A `Rig`, an example's name, or the path of a tether file.
        length_m: Another length for the last cable, in m.
        **changes: Keys of the tether file, each in the unit that ends its name, such as `speed_ms=1.2`.

    Returns:
        A new rig.
    """
    rig = as_rig(rig)
    tables = rig.model_dump(exclude_unset=True)
    if length_m is not None:
        if "cables" in changes:
            raise InputError("there are new cables too. Give the length in the last of them.", "length_m")
        tables["cables"][-1]["length_m"] = check_range("length_m", length_m, 0.01, MOST_LENGTH_M, "m")
    return validate(Rig, tables | changes, rig.name)


def bundled_rigs() -> list[str]:
    """The example rigs that come with Wheelover.

    Returns:
        Their names in alphabetical order. Each can be given wherever a rig is asked for.
    """
    return sorted(file.name.removesuffix(".toml") for file in (resources.files(__package__) / "bundled").iterdir())


def rig_text(rig: PathLike) -> str:
    """The text of an example rig, or of a tether file."""
    if isinstance(rig, str) and rig.casefold() in bundled_rigs():
        return (resources.files(__package__) / "bundled" / f"{rig.casefold()}.toml").read_text("utf-8")
    if isinstance(rig, str) and rig.replace("-", "").isalnum() and len(rig) < 100 and not Path(rig).exists():
        raise InputError(f"'{rig}' is neither an example rig nor a file. {suggestion(rig, bundled_rigs())}")
    return decode(read_bytes(rig, MAX_TOML_BYTES), str(rig))


def parse_rig(text: str, origin: str = "the tether file") -> Rig:
    """Read a rig from the text of its file, and check it.

    Args:
        text: The TOML text.
        origin: What to call the text in an error.

    Returns:
        The rig.
    """
    tables = parse_toml(text, origin)
    if "length_m" in tables and not tables.keys() & {"cables", "vehicle"}:
        raise InputError(f"{origin} is a ship file. Give a tether file: 'wheelover tether --new rig.toml' writes one.")
    return validate(Rig, tables, origin)


def load_rig(rig: PathLike) -> Rig:
    """Read a rig, and check its file.

    Args:
        rig: An example's name, or the path of a TOML file.

    Returns:
        The rig.
    """
    return parse_rig(rig_text(rig), str(rig))


def as_rig(rig: AnyRig) -> Rig:
    """The rig itself, whether it was given as such, by an example's name, or by the path of its file."""
    if isinstance(rig, Rig):
        return rig
    if not isinstance(rig, (str, os.PathLike)):
        raise InputError(f"a {type(rig).__name__} is no rig. Give a Rig, an example's name or a file's path.", "rig")
    return load_rig(rig)
