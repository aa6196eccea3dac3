"""What one cell or file holds, made sound: valid shapes on one side of the 180th meridian, and plain text."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from wheelover.charts.chart import GROUND, Feature, Kind, Shape
from wheelover.units import Array, wrap_180

MAX_DEPTH_M, MAX_DRYING_M = 12_000.0, 100.0
MAX_TEXT = 120
# Of the characters that are not seen, these two are part of the spelling in some scripts.
_UNSEEN, _JOINERS = ("Cc", "Cf", "Cs", "Co"), "\u200c\u200d"
# The kinds that mean nothing as a point or a line.
AREAS = frozenset({Kind.DEPTH, Kind.DREDGED, Kind.UNSURVEYED, Kind.QUALITY})


@dataclass
class Content:
    """A cell before it is packed. `understood` says how it was read."""

    features: list[Feature]
    soundings: Array
    coverage: Shape | None
    scale: int = 0
    gaps: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    understood: list[str] = field(default_factory=list)


def plain_text(text: object) -> str:
    """One short line, with no character that controls a terminal or the direction of writing."""
    spaced = " ".join(str(text or "")[: 4 * MAX_TEXT].split())
    kept = "".join(each for each in spaced if each in _JOINERS or unicodedata.category(each) not in _UNSEEN).strip()
    return kept if len(kept) <= MAX_TEXT else kept[: MAX_TEXT - 1] + "…"


def sound_features(features: Iterable[Feature]) -> list[Feature]:
    """The features with valid, flat shapes. One that lies across the 180th meridian, or is mixed, becomes several."""
    return [
        replace(each, shape=shape)
        for each in features
        for shape in sound_shapes(each.shape)
        if each.kind not in AREAS or shapely.get_dimensions(shape) == 2
    ]


def sound_shapes(shape: Shape | None) -> Iterator[Shape]:
    """A shape's parts, each valid, of one dimension, and within 180° of Greenwich."""
    if shape is None or shape.is_empty:
        return
    if shape.geom_type == "GeometryCollection":
        for part in shape.geoms:
            yield from sound_shapes(part)
        return
    shape = shapely.force_2d(shape)
    if not shape.is_valid:
        # By its structure, an outline that loops over itself keeps what it encloses twice.
        shape = shapely.make_valid(shape, method="structure", keep_collapsed=True)
        if shape.is_empty or shape.geom_type == "GeometryCollection":
            yield from sound_shapes(shape)
            return
    west, _, east, _ = shape.bounds
    if west >= -180 and east <= 180:
        yield shape
        return
    for turn in (-360.0, 0.0, 360.0):
        cut = shapely.intersection(shape, shapely.box(turn - 180, -90, turn + 180, 90))
        for part in shapely.get_parts(shapely.transform(cut, lambda points, by=turn: points - (by, 0.0))):
            if not part.is_empty and shapely.get_dimensions(part) == shapely.get_dimensions(shape):
                yield part


def joined(shapes: Iterable[Shape]) -> Shape | None:
    """The union of those that are areas, or None if none is."""
    areas = [part for shape in shapes for part in sound_shapes(shape) if shapely.get_dimensions(part) == 2]
    return shapely.union_all(areas) if areas else None


def ground_of(features: Iterable[Feature]) -> Shape | None:
    """Where there is water or land."""
    return joined(each.shape for each in features if each.kind in GROUND)


def wrapped(soundings: Array) -> Array:
    """Rows of longitude, latitude and depth, with the longitudes within 180° of Greenwich."""
    rows = np.array(soundings, float).reshape(-1, 3)
    beyond = np.abs(rows[:, 0]) > 180
    rows[beyond, 0] = wrap_180(rows[beyond, 0])
    return rows
