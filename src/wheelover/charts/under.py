"""What the chart has under each of some shapes, from whichever cell rules there."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray

from wheelover.charts.chart import GROUND, Box, Cell, Chart, Feature, Kind, Shape
from wheelover.charts.survey import MOST_SIDE_M, surveyed
from wheelover.charts.sweep import Shapes
from wheelover.units import Array

BED = frozenset({Kind.DEPTH, Kind.DREDGED, Kind.UNSURVEYED, Kind.QUALITY})
# What is left of a shape once cells that meet edge to edge are taken away is rounding, if it is under this share.
_SLIVER = 1e-6
_DEGREE_M = 111_000.0


@dataclass
class Under:
    """`features` has each feature with the shapes that meet it. `soundings` has rows of shape, lon, lat and depth.

    `uncharted` has the part of a shape for which no cell gives a depth, and `stale` each cell that may be out of date,
    with the shapes on it.
    """

    features: list[tuple[Feature, NDArray[np.intp]]] = field(default_factory=list)
    soundings: Array = field(default_factory=lambda: np.zeros((0, 4)))
    uncharted: dict[int, Shape] = field(default_factory=dict)
    stale: list[tuple[Cell, NDArray[np.intp]]] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)


def under(chart: Chart, shapes: Shapes) -> Under:
    """The user's own data rule the depths where they lie, the last given first, and then the larger scale.

    They do not take away the chart's land, structures or hazards, which a survey may easily miss.
    """
    found, bed, things, bounds = Under(), shapes.copy(), shapes.copy(), shapely.bounds(shapes)
    own = [cell for cell in chart.cells if not cell.scale][::-1]
    for cell in (*own, *sorted((cell for cell in chart.cells if cell.scale), key=lambda cell: cell.scale)):
        rows = np.flatnonzero(cell.box.meets(bounds) & ~shapely.is_empty(things)) if cell.box else np.zeros(0, int)
        if not len(rows):
            continue
        on_bed, on_things = shapely.STRtree(bed[rows]), shapely.STRtree(things[rows])
        features, coverage = _near(cell, on_things, bounds[rows]), cell.coverage
        soundings = cell.soundings[_around(bounds[rows]).meets(cell.soundings[:, [0, 1, 0, 1]])]
        points = shapely.points(soundings[:, :2])
        if coverage is None:
            reach = MOST_SIDE_M / _DEGREE_M / np.cos(np.radians(np.abs(bounds[rows, 1::2]).max()))
            triangles, coverage = surveyed(soundings[np.unique(on_bed.query(points, "dwithin", reach)[0])], on_bed)
            features += triangles
        met = _meeting(on_bed, [each for each in features if each.kind in BED], rows)
        met += _meeting(on_things, [each for each in features if each.kind not in BED], rows)
        point, row = on_bed.query(points, predicate="intersects")
        found.features += met
        found.soundings = np.vstack([found.soundings, np.column_stack([rows[row], soundings[point]])])
        covered = rows[on_things.query(coverage, predicate="intersects")]
        found.cells += [cell] * bool(len(covered) or met or len(point))
        found.stale += [(cell, covered)] * bool(cell.gaps and len(covered))
        found.uncharted |= _holes(bed, covered, coverage, met)
        _take_away(bed, covered, coverage)
        if cell.scale:
            _take_away(things, covered, coverage)
    left = np.flatnonzero(shapely.area(bed) > _SLIVER * shapely.area(shapes))
    found.uncharted |= dict(zip(left.tolist(), bed[left], strict=True))
    return found


def _around(bounds: Array) -> Box:
    """Somewhat more than the bounds of them all."""
    margin = 10 * MOST_SIDE_M / _DEGREE_M
    return Box(*(bounds[:, :2].min(axis=0) - margin), *(bounds[:, 2:].max(axis=0) + margin))


def _near(cell: Cell, tree: shapely.STRtree, bounds: Array) -> list[Feature]:
    rows = np.flatnonzero(_around(bounds).meets(cell.bounds))
    return [cell.feature(row) for row in rows[np.unique(tree.query(shapely.box(*cell.bounds[rows].T))[0])].tolist()]


def _meeting(
    tree: shapely.STRtree, features: list[Feature], rows: NDArray[np.intp]
) -> list[tuple[Feature, NDArray[np.intp]]]:
    if not features:
        return []
    which, row = tree.query(np.array([each.shape for each in features], object), predicate="intersects")
    starts = np.flatnonzero(np.diff(which, prepend=-1))
    return [
        (features[at], np.sort(some)) for at, some in zip(which[starts], np.split(rows[row], starts[1:]), strict=False)
    ]


def _holes(
    bed: Shapes, covered: NDArray[np.intp], coverage: Shape, met: list[tuple[Feature, NDArray[np.intp]]]
) -> dict[int, Shape]:
    """The shapes that a cell claims to cover, but under which it has neither depth nor land."""
    grounded = {row for feature, rows in met if feature.kind in GROUND for row in rows.tolist()}
    bare = {row: shapely.intersection(bed[row], coverage) for row in set(covered.tolist()) - grounded}
    return {row: part for row, part in bare.items() if part.area > _SLIVER * bed[row].area}


def _take_away(shapes: Shapes, rows: NDArray[np.intp], coverage: Shape) -> None:
    # A query prepares its own copy. To prepare the chart's shape would be unsafe, since threads may share a chart.
    inside = rows[shapely.STRtree(shapes[rows]).query(coverage, predicate="contains_properly")]
    shapes[inside] = shapely.Polygon()
    for row in np.setdiff1d(rows, inside).tolist():
        left = shapely.difference(shapes[row], coverage)
        shapes[row] = left if left.area > _SLIVER * shapes[row].area else shapely.Polygon()
