"""An S-57 cell and its updates, read through GDAL."""

import re
import tempfile
import threading
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from wheelover.charts.chart import Feature, Kind
from wheelover.errors import InputError
from wheelover.formats.charts.content import (
    Content,
    ground_of,
    joined,
    plain_text,
    sound_features,
    wrapped,
)
from wheelover.formats.charts.iso8211 import DAMAGED, UnreadableError, check_whole
from wheelover.formats.charts.s57_codes import BUILDINGS
from wheelover.formats.charts.s57_objects import CLASSES, Object, features_of
from wheelover.formats.charts.updates import BadCellError, Edition
from wheelover.units import FATHOM_M, FOOT_M
from wheelover.wording import first_few

# Each is given, so that none comes from OGR_S57_OPTIONS.
_OPTIONS = {
    "UPDATES": "APPLY",
    "SPLIT_MULTIPOINT": "OFF",
    "ADD_SOUNDG_DEPTH": "OFF",
    "PRESERVE_EMPTY_NUMBERS": "OFF",
    "RECODE_BY_DSSI": "ON",
    "LIST_AS_STRING": "ON",
}
_DEPTH_UNITS, _HEIGHT_UNITS = {1: 1.0, 3: FOOT_M, 4: FATHOM_M}, {1: 1.0, 2: FOOT_M}
_WGS_84, _DEGREES, _COVERED, _NO_SHAPE = 2, 1, 1, 255
# Where GDAL puts the objects of classes that it does not know.
_UNKNOWN = "GENERIC"
_WANTED = CLASSES | {"DSID", "SOUNDG", "M_COVR", "M_UNIT", _UNKNOWN}
_NOT_APPLIED = re.compile(r"RVER|for (update|delete)|update to RCNM", re.IGNORECASE)
_SHAPE_LOST = re.compile(r"geometry|spatial record|assembl|failed to fetch", re.IGNORECASE)
# Python's record of warnings, by which GDAL's come, is shared by all threads.
_lock = threading.Lock()

Layers = dict[str, list[tuple[Any, dict[str, Any]]]]


def read_cell(edition: Edition) -> Content:
    """What a cell holds once its updates are applied."""
    source = edition.base.source
    try:
        check_whole(edition.base.data)
        layers, complaints = _through_gdal(edition)
        return _content(layers, complaints, edition)
    except UnreadableError as error:
        raise BadCellError.of(source, error) from None


def _through_gdal(edition: Edition) -> tuple[Layers, list[str]]:
    """Each wanted class's shapes and attributes, and what GDAL warned of."""
    try:
        import pyogrio
        from pyogrio import errors
    except ImportError:
        raise InputError(
            f"{edition.base.source.label} is an S-57 cell, and reading one needs the extra 'charts'. "
            "Install it with: pip install 'wheelover[charts]'"
        ) from None
    layers: Layers = {}
    try:
        with _lock, tempfile.TemporaryDirectory() as made, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            # GDAL looks for updates from .001 on, even after a re-issue, and in the folders beside the cell's.
            (folder := Path(made, "cell")).mkdir()
            for number, file in enumerate([edition.base, *edition.updates]):
                (folder / f"CELL.{number:03}").write_bytes(file.data)
            path = str(folder / "CELL.000")
            for name, _ in pyogrio.list_layers(path):
                if name.upper() in _WANTED:
                    layers.setdefault(name.upper(), []).extend(_layer(pyogrio, path, name))
    except (errors.DataSourceError, errors.DataLayerError, shapely.errors.ShapelyError, ValueError):
        raise UnreadableError(DAMAGED if not edition.updates else f"{DAMAGED}, or one of its updates is") from None
    except OSError as error:
        raise InputError(f"Cannot copy a chart to the temporary folder: {error.strerror}. Make room there.") from None
    return layers, [str(each.message) for each in caught]


def _layer(pyogrio: Any, path: str, name: str) -> list[tuple[Any, dict[str, Any]]]:
    try:
        meta, _, drawn, columns = pyogrio.raw.read(path, layer=name, **_OPTIONS)
    except UnicodeDecodeError:
        # Its text is not at the lexical level that it declares.
        options = _OPTIONS | {"RECODE_BY_DSSI": "OFF"}
        meta, _, drawn, columns = pyogrio.raw.read(path, layer=name, encoding="ISO-8859-1", **options)
    names = [each.upper() for each in meta["fields"]]
    rows = [dict(zip(names, row, strict=True)) for row in zip(*(each.tolist() for each in columns), strict=True)]
    shapes = [None] * len(rows) if drawn is None else shapely.from_wkb(drawn, on_invalid="fix").tolist()
    return list(zip(shapes, rows, strict=True))


def _units(layers: Layers, about: Object) -> tuple[float, float]:
    """Metres in the cell's units of depth and of height. A cell whose figures cannot be placed is refused."""
    cure = "Give a cell that follows the ENC product specification."
    if about.codes("DSPM_HDAT") not in ([], [_WGS_84]) or about.codes("DSPM_COUN") not in ([], [_DEGREES]):
        raise UnreadableError("does not give latitudes and longitudes on WGS 84", cure)
    depth, height = ((about.codes(name) or [1])[0] for name in ("DSPM_DUNI", "DSPM_HUNI"))
    local = [Object("M_UNIT", None, row) for _, row in layers.get("M_UNIT", [])]
    mixed = any({*each.codes("DUNITS")} - {depth} or {*each.codes("HUNITS")} - {height} for each in local)
    if mixed or depth not in _DEPTH_UNITS or height not in _HEIGHT_UNITS:
        raise UnreadableError("has depths or heights in mixed or unknown units", cure)
    return _DEPTH_UNITS[depth], _HEIGHT_UNITS[height]


def _content(layers: Layers, complaints: list[str], edition: Edition) -> Content:
    if not layers.get("DSID"):
        raise UnreadableError(DAMAGED)
    name, about = edition.base.source.stem, Object("DSID", None, layers["DSID"][0][1])
    units = _units(layers, about)
    features: list[Feature] = []
    buildings: list[Feature] = []
    shapeless: Counter[str] = Counter()
    for acronym in sorted(CLASSES & set(layers)):
        for shape, row in layers[acronym]:
            found = list(features_of(Object(acronym, shape, row, *units)))
            if (shape is None or shape.is_empty) and row.get("PRIM") != _NO_SHAPE:
                shapeless.update(each.what for each in found if each.kind not in (Kind.RESTRICTED, Kind.QUALITY))
            (buildings if acronym in BUILDINGS else features).extend(sound_features(found))
    features += _afloat(buildings, features)
    soundings = shapely.get_coordinates([shape for shape, _ in layers.get("SOUNDG", [])], include_z=True)
    soundings = wrapped(soundings[np.isfinite(soundings).all(axis=1)] * (1.0, 1.0, units[0]))
    covered = joined(shape for shape, row in layers.get("M_COVR", []) if row.get("CATCOV") == _COVERED)
    coverage = ground_of(features) if covered is None else covered
    if coverage is None:
        raise UnreadableError("has no coverage, and no areas of land or water", "Give a nautical chart's cell.")
    scale = next(iter(about.codes("DSPM_CSCL")), 0)
    content = Content(features, soundings, coverage, scale if scale > 0 else _usual_scale(about))

    applied = next(iter(about.codes("DSID_UPDN")), 0)
    if applied != edition.last.update:
        content.gaps.append(f"{name}.{applied + 1:03} could not be applied. Download the cell and its updates again.")
    if any(map(_NOT_APPLIED.search, complaints)):
        content.gaps.append(
            f"The updates to {name}.000 change records that it does not have. Download the cell and its updates again."
        )
    if shapeless:
        lost = ", ".join(f"{what} ({count})" for what, count in shapeless.most_common(5))
        content.gaps.append(f"{name}.000 has objects whose place cannot be read: {lost}. Download it again.")
    elif complaint := next(filter(_SHAPE_LOST.search, complaints), None):
        content.warnings.append(f"{name}: some outlines may be incomplete. GDAL says: {plain_text(complaint)}")
    if unknown := sorted({row.get("OBJL") or 0 for _, row in layers.get(_UNKNOWN, [])}):
        classes = first_few(unknown, 8)
        content.warnings.append(f"{name} has objects of classes that are not known here, and not checked: {classes}.")
    if units != (1.0, 1.0):
        content.warnings.append(f"{name} is not in metres. Its depths and heights were converted.")
    return content


def _usual_scale(about: Object) -> int:
    """The smallest scale that is usual for the cell's purpose, from overview to berthing."""
    usual = {2: 1_500_000, 3: 350_000, 4: 90_000, 5: 22_000, 6: 4000}
    return usual.get(next(iter(about.codes("DSID_INTU")), 0), 3_000_000)


def _afloat(buildings: list[Feature], features: list[Feature]) -> list[Feature]:
    """Those that are not wholly on land."""
    land = joined(each.shape for each in features if each.kind is Kind.LAND) if buildings else None
    if land is None:
        return buildings
    shapely.prepare(land)
    return [each for each in buildings if not land.covers(each.shape)]
