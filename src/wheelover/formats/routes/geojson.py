"""A planned route as GeoJSON (RFC 7946)."""

import json
import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from wheelover.planning.route.plan import RoutePlan
from wheelover.report.records import plain
from wheelover.units import wrap_180


def geojson_text(plan: RoutePlan) -> str:
    """Features whose `kind` is leg, waypoint, wheel-over or turn."""
    features = [_feature("leg", _line(leg.line.drawn()), plain(leg)) for leg in plan.legs]
    features += [_feature("waypoint", _point(each.lat_deg, each.lon_deg), plain(each)) for each in plan.waypoints]
    for turn in plan.turns:
        figures = {name: value for name, value in plain(turn).items() if not name.startswith("track_")}
        if turn.lat_deg is not None and turn.lon_deg is not None:
            features.append(_feature("wheel-over", _point(turn.lat_deg, turn.lon_deg), figures))
        if turn.orders:
            track = _line(list(zip(turn.track_lat_deg, turn.track_lon_deg, strict=True)))
            features.append(_feature("turn", track, {"waypoint": turn.waypoint, "feasible": turn.feasible}))
    collection = {"type": "FeatureCollection", "name": plan.name, "features": features}
    return json.dumps(collection, allow_nan=False) + "\n"


def _feature(kind: str, geometry: dict[str, Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind, **properties}}


def _point(lat_deg: float, lon_deg: float) -> dict[str, Any]:
    return {"type": "Point", "coordinates": [lon_deg, lat_deg]}


def _line(places: Sequence[tuple[float, float]]) -> dict[str, Any]:
    """A line, cut where it crosses the 180th meridian."""
    parts = [[[places[0][1], places[0][0]]]]
    for (lat, lon), (next_lat, next_lon) in pairwise(places):
        if abs(next_lon - lon) > 180:
            edge = math.copysign(180.0, lon)
            crossing = lat + (next_lat - lat) * (edge - lon) / (wrap_180(next_lon - lon) or 1.0)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append([next_lon, next_lat])
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}
