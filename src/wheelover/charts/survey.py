"""The user's own soundings as depth areas: the triangles between those that lie close together."""

import numpy as np
import shapely

from wheelover.charts.chart import Feature, Kind, Shape
from wheelover.geodesy import radii_m
from wheelover.units import Array

# A triangle is trusted if no side is longer than this many times the usual spacing, nor than this many metres.
_MOST_SPACINGS, MOST_SIDE_M = 4.0, 400.0


def surveyed(soundings: Array, near: shapely.STRtree) -> tuple[list[Feature], Shape]:
    """The triangles that meet any of the shapes in `near`, and all the water that those cover."""
    from scipy.spatial import Delaunay, QhullError

    if len(soundings) < 3:
        return [], shapely.Polygon()
    north_m, east_m = np.radians(radii_m(np.array(soundings[0, 1])))
    places_m = (soundings[:, :2] - soundings[0, :2]) * np.array([east_m, north_m])
    try:
        mesh = Delaunay(places_m)
    except QhullError:
        return [], shapely.Polygon()
    depths_m, corners = soundings[:, 2].copy(), mesh.simplices
    # Of two soundings at one place the mesh keeps one, and that takes the shoaler's depth.
    np.minimum.at(depths_m, mesh.coplanar[:, 2], depths_m[mesh.coplanar[:, 0]])
    longest_m = np.linalg.norm(places_m[corners] - places_m[np.roll(corners, 1, axis=1)], axis=2).max(axis=1)
    corners = corners[longest_m <= min(_MOST_SPACINGS * float(np.median(longest_m)), MOST_SIDE_M)]
    triangles = shapely.polygons(soundings[corners, :2])
    met = np.unique(near.query(triangles, predicate="intersects")[0])
    depths = np.sort(depths_m[corners[met]], axis=1).tolist()
    features = [
        Feature(Kind.DEPTH, shape, "own soundings", least_m=least_m, most_m=most_m, sounded=True)
        for shape, (least_m, _, most_m) in zip(triangles[met], depths, strict=True)
    ]
    return features, shapely.make_valid(shapely.coverage_union_all(triangles[met])) if len(met) else shapely.Polygon()
