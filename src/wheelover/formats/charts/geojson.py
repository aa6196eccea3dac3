"""The user's own soundings, areas and hazards in GeoJSON."""

import math
import re
from typing import Any

import shapely
from shapely.geometry import shape as shape_of

from wheelover.charts.chart import Shape
from wheelover.errors import InputError
from wheelover.files import decode
from wheelover.formats.charts.content import Content, plain_text
from wheelover.formats.charts.own_features import MAX_FEATURES, PROJECTED, Gathered
from wheelover.formats.json_text import parse_json
from wheelover.notices import gathering

MAX_GEOJSON_BYTES = 100_000_000
# WGS 84, and ETRS89 and NAD83, which lie within a metre or two of it.
_OUR_DATUM = re.compile(r"CRS:?8[34]h?$|\b(4326|4979|4258|4269)$|^WGS ?84$", re.IGNORECASE)
_SHAPES = ("Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection")


def read_geojson(data: bytes, source: str) -> Content:
    """What a collection of features, or one feature, holds."""
    if len(data) > MAX_GEOJSON_BYTES:
        raise InputError(
            f"{source} is larger than the limit of {MAX_GEOJSON_BYTES / 1e6:g} MB. Keep the part near the plan."
        )
    with gathering() as noticed:
        text = decode(data, source)
    gathered, empty = Gathered(source), 0
    for number, feature in enumerate(_features(parse_json(text, source), source), 1):
        properties = feature.get("properties") or {} if isinstance(feature, dict) else None
        if not isinstance(properties, dict) or "geometry" not in feature:
            raise InputError(f"{source}, feature {number} is no GeoJSON feature. Give it 'geometry' and 'properties'.")
        name = plain_text(properties.get("name"))[:40]
        where = f"feature {number}" + f" ({name})" * bool(name)
        if place := _flat_point(feature["geometry"]):
            gathered.add_point(*place, properties, where)
            continue
        shapes = _shapes(feature["geometry"], f"{source}, {where}")
        empty += not shapes
        for shape in shapes:
            gathered.add(shape, properties, where)
    content = gathered.content("Read as GeoJSON.")
    content.warnings += noticed.warnings + [f"{source}: {empty:,} features have no place, and were left out."] * bool(
        empty
    )
    return content


def _features(document: Any, source: str) -> list[Any]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind in _SHAPES:
        features = [{"geometry": document}]
    elif kind == "Feature":
        features = [document]
    elif kind == "FeatureCollection" and isinstance(document.get("features"), list):
        features = document["features"]
    else:
        raise InputError(f"{source} is JSON, but not GeoJSON. Export it as a GeoJSON FeatureCollection.")
    if len(features) > MAX_FEATURES:
        raise InputError(
            f"{source} has more than the limit of {MAX_FEATURES:,} features. Give soundings as a table, or keep the "
            "part near the plan."
        )
    if system := document.get("crs"):
        about = system.get("properties") if isinstance(system, dict) else None
        name = plain_text(about.get("name") or about.get("code") if isinstance(about, dict) else system)
        if not _OUR_DATUM.search(name):
            raise InputError(f"{source} is in {name[:60]!r}, which is projected or on another datum. {PROJECTED}.")
    return features


def _flat_point(geometry: Any) -> tuple[float, float] | None:
    match geometry:
        case {"type": "Point", "coordinates": [float(lon), float(lat)]} if math.isfinite(lon + lat):
            return lon, lat
    return None


def _shapes(geometry: Any, where: str) -> list[Shape]:
    if geometry is None:
        return []
    try:
        if geometry["type"] == "GeometryCollection":
            return [shape for each in geometry["geometries"] for shape in _shapes(each, where)]
        shape = shape_of(geometry)
    except InputError:
        raise
    except (
        shapely.errors.ShapelyError,
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
        RecursionError,
    ):
        raise InputError(
            f"{where} has a geometry that cannot be read. Give a Point, LineString or Polygon, with each position as "
            "[longitude, latitude], and three corners or more to a polygon."
        ) from None
    return [] if shape.is_empty else [shape]
