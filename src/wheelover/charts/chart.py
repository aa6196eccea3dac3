"""What a chart holds. Shapes are Shapely's, with x as longitude and y as latitude on WGS 84."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wheelover.units import Array

Shape = Any


class Kind(StrEnum):
    """What a feature means to a ship."""

    DEPTH = "depth area"
    DREDGED = "dredged area"
    UNSURVEYED = "unsurveyed"
    LAND = "land"
    # Anything fixed or moored that stands above the water: a pier, pile, beacon, pontoon, hulk or platform.
    STRUCTURE = "structure"
    WRECK = "wreck"
    OBSTRUCTION = "obstruction"
    ROCK = "rock"
    OVERHEAD = "overhead"
    BUOY = "buoy"
    RESTRICTED = "restricted"
    QUALITY = "quality"


HAZARDS = frozenset({Kind.WRECK, Kind.OBSTRUCTION, Kind.ROCK})
# The kinds that together say where there is data.
GROUND = frozenset({Kind.DEPTH, Kind.DREDGED, Kind.UNSURVEYED, Kind.LAND})


@dataclass(frozen=True, eq=False)
class Feature:
    """One thing on a chart. Depths are below chart datum in m, negative where it dries, and None where not charted.

    `least_m` is a depth area's shoal limit, a dredged area's depth, or the depth over a hazard. `most_m` is a depth
    area's deep limit; and for a hazard with no depth, the most that its water level allows: 0 if it is awash or
    covers and uncovers, and minus infinity if it never covers. `clearance_m` is the height under something overhead,
    and `open_m` that when it is opened. `what` is plain words, such as "pile", or a survey's zone of confidence.
    `colours` are a buoy's or a beacon's, by name. A bridge that `opens` may have no height charted for that.
    A depth area that is `sounded` is a triangle between three of the user's own soundings.
    """

    kind: Kind
    shape: Shape
    what: str
    name: str = ""
    least_m: float | None = None
    most_m: float | None = None
    clearance_m: float | None = None
    open_m: float | None = None
    colours: tuple[str, ...] = ()
    opens: bool = False
    sounded: bool = False


class Box(NamedTuple):
    """Longitudes and latitudes. It never crosses the 180th meridian."""

    west: float
    south: float
    east: float
    north: float

    def meets(self, bounds: Array) -> np.ndarray:
        """Which rows of west, south, east and north it overlaps."""
        west, south, east, north = np.asarray(bounds).reshape(-1, 4).T
        return (west <= self.east) & (east >= self.west) & (south <= self.north) & (north >= self.south)


@dataclass(frozen=True, eq=False, repr=False)
class Cell:
    """One chart cell with its updates, or one file of the user's.

    `scale` is its compilation scale's denominator, or 0 for the user's own, which rules over all. `coverage` is where
    it has data; None for soundings alone, which cover the water between them. `soundings` has rows of longitude,
    latitude and depth. `gaps` says in sentences why it may be out of date, such as a missing update.

    Features are made only when they are looked at: `bounds` has a row for each, and `feature` gives one by its row.
    """

    name: str
    scale: int
    coverage: Shape | None
    bounds: Array
    feature: Callable[[int], Feature]
    soundings: Array = field(default_factory=lambda: np.zeros((0, 3)))
    gaps: Sequence[str] = ()
    edition: str = ""

    @cached_property
    def box(self) -> Box | None:
        """The bounds of all that it holds, or None if it is empty."""
        corners = [np.reshape(self.bounds, (-1, 2)), self.soundings[:, :2]]
        corners += [] if self.coverage is None or self.coverage.is_empty else [np.reshape(self.coverage.bounds, (2, 2))]
        every = np.vstack(corners)
        return Box(*np.nanmin(every, axis=0).tolist(), *np.nanmax(every, axis=0).tolist()) if len(every) else None

    def features_in(self, box: Box) -> list[Feature]:
        """Those whose bounds overlap a box."""
        return [self.feature(row) for row in np.flatnonzero(box.meets(self.bounds)).tolist()]


@dataclass(frozen=True, eq=False, repr=False)
class Chart:
    """Chart cells and the user's own depths, as `read_chart` gives them.

    Attributes:
        cells: Each cell or file. Where they overlap, the user's own rules, and then the larger scale.
        warnings: What was noticed in reading them.
        understood: How they were read, in a line each.
    """

    cells: Sequence[Cell]
    warnings: Sequence[str] = ()
    understood: Sequence[str] = ()

    def __repr__(self) -> str:
        names = ", ".join(each.name for each in self.cells[:5]) + ", …" * (len(self.cells) > 5)
        return f"<Chart: {names}>"
