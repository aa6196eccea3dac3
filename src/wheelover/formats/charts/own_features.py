"""A feature of the user's own, from its shape and its properties, whether in GeoJSON or in a table."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from wheelover.charts.chart import HAZARDS, Feature, Kind, Shape
from wheelover.errors import InputError, fold_name, suggestion
from wheelover.files import PLAIN
from wheelover.formats.charts import s57_codes as codes
from wheelover.formats.charts.content import (
    AREAS,
    MAX_DEPTH_M,
    MAX_DRYING_M,
    Content,
    ground_of,
    plain_text,
    sound_features,
    wrapped,
)
from wheelover.formats.tables.cells import is_gap, to_number
from wheelover.formats.tables.heights import named_length, unit_m, with_unit
from wheelover.units import Array
from wheelover.wording import first_few

MAX_FEATURES, MAX_SOUNDINGS = 200_000, 5_000_000
PROJECTED = "Export it as longitude and latitude on WGS 84 (EPSG:4326)"
SOUNDING = "sounding"

_FIGURES = {
    "depth": r"(charted |water |reduced |dredged )?depths?|soundings?|valsou|глубина|глибина|tiefe|profondeur",
    "least": r"(least|min|minimum|shoal)( depth)?|depth (least|min|from)|drval1",
    "most": r"(most|max|maximum|deep|greatest)( depth)?|depth (most|max|to)|drval2",
    "elevation": r"elev(ation)?|(bed|seabed|bottom) (level|elevation)",
    "clearance": r"(vertical |safe |closed )?clearance|verclr|verccl|vercsa",
    "open": r"open(ed)?( clearance)?|clearance open|vercop",
}
_TEXTS = {"kind": "kind", "name": "name", "objnam": "name", "what": "what"}
_TEXTS |= dict.fromkeys(("colour", "colours", "color", "colors"), "colours")
_ALSO = {
    Kind.DEPTH: "depth, depare",
    Kind.DREDGED: "dredged, dredged channel, drgare",
    Kind.UNSURVEYED: "unsurveyed area, unsare",
    Kind.LAND: "island, land area, lndare",
    Kind.STRUCTURE: "pier, jetty, quay, wharf, breakwater, mole, dolphin, beacon, bridge pier",
    Kind.OBSTRUCTION: "hazard, foul ground, foul area, marine farm",
    Kind.OVERHEAD: "power line",
    Kind.BUOY: "mooring buoy",
}
_KINDS = {
    **dict.fromkeys(codes.STRUCTURES.values(), Kind.STRUCTURE),
    **dict.fromkeys(codes.OVERHEADS.values(), Kind.OVERHEAD),
    **dict.fromkeys(codes.BUOYS.values(), Kind.BUOY),
    **dict.fromkeys(codes.NOTICES.values(), Kind.RESTRICTED),
    **{word: kind for kind, words in _ALSO.items() for word in words.split(", ")},
    **{kind.value: kind for kind in Kind},
}
_GENERAL = {Kind.RESTRICTED: "restricted area", Kind.UNSURVEYED: "unsurveyed area", Kind.QUALITY: "U"}
_MOST_CLEARANCE_M = 1000.0


@lru_cache(1024)
def role_of(heading: str) -> tuple[str, str] | None:
    """What a property or a column gives, and the unit that its name states."""
    if fold_name(heading) in _TEXTS:
        return _TEXTS[fold_name(heading)], ""
    name, unit = named_length(heading)
    return next(((role, unit) for role, form in _FIGURES.items() if re.fullmatch(form, name)), None)


# The same few kinds and depths come row after row.
_plain = lru_cache(1024)(plain_text)


@lru_cache(16_384)
def _figure(text: str, unit: str, decimal: str) -> tuple[float, str]:
    """The number in a cell and its own unit, or else `unit`."""
    figures, own = with_unit(text.translate(PLAIN).strip())
    return to_number(figures, decimal), own or unit


def check_degrees(points: Array, where: str) -> None:
    """Refuse rows of x and y that are no longitudes and latitudes."""
    if not np.isfinite(points).all():
        raise InputError(f"{where} has a coordinate that is not a number. Correct it.")
    beyond = (np.abs(points[:, 0]) > 360) | (np.abs(points[:, 1]) > 90)
    if beyond.any():
        x, y = points[beyond.argmax(), :2].tolist()
        if abs(x) <= 90 and abs(y) <= 180:
            raise InputError(f"{where}: {y:.10g} is no latitude. Give each point's longitude first.")
        raise InputError(f"{where}: {x:.10g}, {y:.10g} looks projected, as in UTM. {PROJECTED}.")


def check_sign(depths_m: Array, source: str, cure: str) -> None:
    """Refuse depths of which most are negative, since they are more likely elevations."""
    if 2 * np.count_nonzero(depths_m < 0) > np.count_nonzero(depths_m):
        raise InputError(f"{source}: most depths are negative, so they could be elevations or drying heights. {cure}")


def third_coordinate_depths(values: Array, source: str, what: str) -> Array:
    """Depths from a z, which counts up in some surveys and down in others. It is clear only if all have one sign."""
    if (values <= 0).all():
        return 0.0 - values
    if (values >= 0).all():
        return values
    raise InputError(
        f"{source}: {what} has both signs, so it could count up or down. Call it 'depth_m' if it counts down from "
        "chart datum, or 'elevation_m' if it counts up."
    )


@dataclass
class Gathered:
    """The features and soundings of one file, as they are read."""

    source: str
    features: list[Feature] = field(default_factory=list)
    soundings: list[Array | list[tuple[float, float, float]]] = field(default_factory=list)
    by_z: list[Array] = field(default_factory=list)
    # Each feature's greatest depth as it was given, whose sign is yet to be trusted.
    depths_m: list[float] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    unitless: set[str] = field(default_factory=set)

    def add(self, shape: Shape, properties: Mapping[str, Any], where: str, decimal: str = "") -> None:
        """Take one feature. `where` names it in a message."""
        where = f"{self.source}, {where}"
        points = shapely.get_coordinates(shape, include_z=shape.has_z)
        check_degrees(points[:, :2], where)
        self._add(shape, points, self._given(properties, where, decimal), where)

    def add_point(self, lon: float, lat: float, properties: Mapping[str, Any], where: str, decimal: str = "") -> None:
        """The same for one place. Most are soundings, which are many times quicker to take with no shape."""
        if not (abs(lon) <= 360 and abs(lat) <= 90):
            return self.add(shapely.Point(lon, lat), properties, where, decimal)
        where = f"{self.source}, {where}"
        given = self._given(properties, where, decimal)
        if "depth" in given and given.get("kind", "").casefold() in ("", SOUNDING, f"{SOUNDING}s", "depth"):
            return self.soundings.append([(lon, lat, given["depth"])])
        return self._add(shapely.Point(lon, lat), np.array([[lon, lat]]), given, where)

    def _add(self, shape: Shape, points: Array, given: dict[str, Any], where: str) -> None:
        word = fold_name(given.get("kind", ""))
        if word and word.removesuffix("s") != SOUNDING and word not in _KINDS:
            known = suggestion(word, [SOUNDING, *(each.value for each in Kind)])
            raise InputError(f"{where}: {word[:40]!r} is not a kind of feature. {known}")
        dimensions, kind = shapely.get_dimensions(shape), _KINDS.get(word)
        depth_m = given.get("depth", given.get("least"))
        if dimensions == 0 and (kind is None or word == "depth"):
            return self._sound(points, depth_m, where)
        if kind is None and dimensions == 1 and depth_m is not None and not word:
            return self.left_out.append(where.removeprefix(f"{self.source}, "))
        if kind is None and (dimensions == 1 or (depth_m is None and "most" not in given)):
            raise InputError(
                f"{where} has no kind and is no depth area. Give it a 'kind', such as land, or a 'depth_m'."
            )
        kind = kind or Kind.DEPTH
        if kind in AREAS and dimensions < 2:
            raise InputError(f"{where}: a feature of the kind '{kind}' must be a polygon. Draw its outline.")
        if dimensions and np.ptp(points[:, 0]) > 180:
            shape = _across_the_date_line(shape)
        if not (made := sound_features([_feature(kind, word, shape, given, where)])):
            raise InputError(f"{where} encloses nothing. Give its outline three corners or more.")
        self.features += made
        return None

    def _sound(self, points: Array, depth_m: float | None, where: str) -> None:
        if depth_m is not None:
            self.soundings.append(np.column_stack([points[:, :2], np.full(len(points), depth_m)]))
        elif points.shape[1] == 3 and (np.abs(points[:, 2]) <= MAX_DEPTH_M).all():
            self.by_z.append(points)
        else:
            raise InputError(f"{where} is a point with no depth. Give it a 'depth_m', or a 'kind' such as buoy.")

    def _given(self, properties: Mapping[str, Any], where: str, decimal: str) -> dict[str, Any]:
        """Its texts, and its figures in metres, by their roles."""
        given: dict[str, Any] = {}
        downward = []
        for heading, value in properties.items():
            if value is None or (isinstance(value, str) and is_gap(value.strip())) or not (found := role_of(heading)):
                continue
            role, unit = found
            if role not in _FIGURES:
                given[role] = _plain(", ".join(map(str, value)) if isinstance(value, list) else str(value or ""))
                continue
            metres = self._metres(heading, value, unit, where, decimal)
            if role in ("depth", "least", "most"):
                downward.append(metres)
            if role == "elevation":
                role, metres = "depth", 0.0 - metres
            low, high = (0.0, _MOST_CLEARANCE_M) if role in ("clearance", "open") else (-MAX_DEPTH_M, MAX_DEPTH_M)
            if not low <= metres <= high:
                raise InputError(f"{where}: {heading!r} is {metres:.6g} m, which is out of range. Correct it.")
            if role != "clearance" and abs(given.get(role, metres) - metres) > 0.1:
                raise InputError(f"{where} has two figures for its {role}, which differ. Keep one.")
            given[role] = min(given.get(role, metres), metres)
        self.depths_m.append(max(downward, default=0.0))
        return given

    def _metres(self, heading: str, value: Any, unit: str, where: str, decimal: str) -> float:
        try:
            if isinstance(value, str):
                value, unit = _figure(value, unit, decimal)
            elif isinstance(value, bool) or not isinstance(value, (int, float)) or not abs(value) < 1e300:
                raise ValueError("is not a number. Correct it")
            if not unit:
                self.unitless.add(heading)
            return round(value * unit_m(unit), 6)
        except ValueError as error:
            raise InputError(f"{where}: {heading[:60]!r}, {str(value)[:40]!r}, {error}.") from None

    def content(self, how: str) -> Content:
        """All that was gathered. `how` says how the file was read."""
        cure = "If they count up from chart datum, call them 'elevation_m'; a bank that dries may be given so too."
        check_sign(np.array(self.depths_m), self.source, cure)
        understood, warnings = [], []
        if self.by_z:
            points = np.concatenate(self.by_z)
            if not points[:, 2].any():
                raise InputError(f"{self.source} has points with no depth. Give each a 'depth_m', or a 'kind'.")
            depths_m = third_coordinate_depths(points[:, 2], self.source, "the third coordinate")
            way = "an elevation above" if (points[:, 2] < 0).any() else "a depth below"
            warnings.append(f"{self.source}: the third coordinate was taken as {way} chart datum, in metres.")
            self.soundings.append(np.column_stack([points[:, :2], depths_m]))
        soundings = wrapped(np.concatenate([np.zeros((0, 3)), *self.soundings]))
        if not self.features and not len(soundings):
            contours = " Contour lines are not read: make them into polygons." * bool(self.left_out)
            raise InputError(f"{self.source} has no soundings or areas.{contours or ' Check that it was saved whole.'}")
        if len(soundings) and soundings[:, 2].min() < -MAX_DRYING_M:
            raise InputError(
                f"{self.source} has a sounding of {soundings[:, 2].min():g} m. Delete those with no value."
            )
        if self.left_out:
            count, first = len(self.left_out), self.left_out[0]
            warnings.append(f"{self.source}: {count:,} contour lines, from {first}, were left out. Give polygons.")
        counts = Counter(each.kind.value for each in self.features) + Counter({SOUNDING: len(soundings)})
        held = ", ".join(f"{kind} ({count:,})" for kind, count in counts.items())
        metres = f" Taken as metres: {first_few(map(repr, sorted(self.unitless)), 5)}." * bool(self.unitless)
        understood.append(f"{how} It has: {held}.{metres}")
        return Content(self.features, soundings, ground_of(self.features), warnings=warnings, understood=understood)


def _across_the_date_line(shape: Shape) -> Shape:
    """With west counted on from 180°, if that makes it the narrower."""
    moved = shapely.transform(shape, lambda points: np.column_stack([points[:, 0] % 360, points[:, 1]]))
    return moved if 0 < moved.bounds[2] - moved.bounds[0] < 180 else shape


def _feature(kind: Kind, word: str, shape: Shape, given: dict[str, Any], where: str) -> Feature:
    general = not word or word == kind.value or (kind in AREAS or word in ("lndare", "land area"))
    what = given.get("what") or (_GENERAL.get(kind, kind.value) if general else word)
    least_m, most_m = given.get("least", given.get("depth")), None
    if kind is Kind.DEPTH:
        # One depth for an area is the depth all over it.
        most_m = given.get("most", given.get("depth"))
        if least_m is not None and most_m is not None and most_m < least_m:
            raise InputError(
                f"{where}: its least depth, {least_m:g} m, is more than its most, {most_m:g} m. Swap them."
            )
    if kind in (Kind.DEPTH, Kind.DREDGED) and least_m is None and most_m is None:
        raise InputError(f"{where} has no depth. Give it a 'depth_m', or make its kind 'unsurveyed'.")
    if kind in HAZARDS and least_m is None:
        most_m = given.get("most")
    return Feature(
        kind,
        shape,
        what,
        given.get("name", ""),
        least_m if kind in HAZARDS or kind in (Kind.DEPTH, Kind.DREDGED) else None,
        most_m,
        given.get("clearance") if kind is Kind.OVERHEAD else None,
        given.get("open") if kind is Kind.OVERHEAD else None,
        _colours(given.get("colours", "")),
        kind is Kind.OVERHEAD and "open" in given,
    )


def _colours(text: str) -> tuple[str, ...]:
    """Those that a chart has, by name or by S-57's code."""
    words = re.findall(r"[a-z]+|\d{1,2}", text.casefold().replace("gray", "grey"))
    named = (codes.COLOURS.get(int(word), "") if word.isdigit() else word for word in words)
    return tuple(word for word in named if word in codes.COLOURS.values())
