"""Judging each thing under her against the water that she needs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from wheelover.charts.chart import HAZARDS, Feature, Kind, Shape
from wheelover.charts.needs import Needs
from wheelover.charts.result import NOT_PROVEN, UNSAFE
from wheelover.charts.under import Under
from wheelover.units import Array


@dataclass(frozen=True, eq=False)
class Trouble:
    """One thing that does not let some pieces pass. `charted_m` is its least depth, if more water would cure it.

    A `band` has a range of depths. One that is `sounded` lies between the user's own soundings.
    """

    verdict: str
    kind: str
    pieces: NDArray[np.intp]
    shape: Shape
    words: str
    cure: str = ""
    charted_m: float | None = None
    band: bool = False
    sounded: bool = False


@dataclass(frozen=True)
class Bed:
    """For each piece, in charted depths: the least that is proven, and its deep limit. NaN is not known.

    `certain_m` is a depth that there certainly is no more than, somewhere under the piece.
    """

    least_m: Array
    most_m: Array
    certain_m: Array


def _limits_m(feature: Feature) -> tuple[float, float]:
    """The least and the most water that there may be over it, or NaN."""
    least_m = np.nan if feature.least_m is None else feature.least_m
    if feature.kind != Kind.DEPTH and feature.least_m is not None:
        return least_m, least_m
    return least_m, np.nan if feature.most_m is None else feature.most_m


def bed_of(found: Under, count: int) -> Bed:
    """What lies under each piece."""
    least_m, most_m, certain_m = (np.full(count, np.nan) for _ in range(3))
    for feature, rows in found.features:
        if feature.kind in (Kind.DEPTH, Kind.DREDGED, *HAZARDS):
            low_m, high_m = _limits_m(feature)
            most_m[rows] = np.where(low_m < np.fmin(least_m[rows], np.inf), high_m, most_m[rows])
            least_m[rows], certain_m[rows] = np.fmin(least_m[rows], low_m), np.fmin(certain_m[rows], high_m)
    rows, depth_m = found.soundings[:, 0].astype(int), found.soundings[:, 3]
    for each in (least_m, certain_m):
        np.fmin.at(each, rows, depth_m)
    return Bed(least_m, np.where(certain_m <= least_m, least_m, most_m), certain_m)


def troubles_in(found: Under, enough_m: Array, needs: Needs) -> Iterator[Trouble]:
    """`enough_m` is the charted depth that each piece needs, or NaN where the tide is not known."""
    for feature, rows in found.features:
        yield from _of_feature(feature, rows, enough_m[rows], needs)
    shoal = found.soundings[found.soundings[:, 3] < enough_m[found.soundings[:, 0].astype(int)]]
    places, which = np.unique(shoal[:, 1:], axis=0, return_inverse=True)
    order = np.argsort(which.ravel(), kind="stable")
    pieces = np.split(shoal[order, 0].astype(np.intp), np.flatnonzero(np.diff(which.ravel()[order])) + 1)
    for (lon, lat, depth_m), rows in zip(places.tolist(), pieces, strict=False):
        yield Trouble(
            UNSAFE, "shoal", np.sort(rows), shapely.Point(lon, lat), f"a sounding of {depth_m:.1f} m", "", depth_m
        )
    for row, shape in found.uncharted.items():
        cure = "Add a chart or soundings of that water."
        yield Trouble(NOT_PROVEN, "coverage", np.array([row]), shape, "water for which the chart gives no depth", cure)
    for cell, rows in found.stale:
        words = f"water on {cell.name}, which may be out of date: {' '.join(cell.gaps).rstrip('.')}"
        yield Trouble(NOT_PROVEN, "update", rows, cell.coverage, words, "Get the cell again, with every update.")


def named(feature: Feature) -> str:
    """A feature as a sentence names it."""
    what = feature.what or feature.kind.value
    article = "" if what.endswith(("land", "ice", "ground", "rap", "s")) else "an " if what[0] in "aeiou" else "a "
    return f"{article}{what}" + f" ({feature.name[:60]})" * bool(feature.name)


def _of_feature(feature: Feature, rows: NDArray[np.intp], enough_m: Array, needs: Needs) -> Iterator[Trouble]:
    kind, shape = feature.kind, feature.shape
    if kind in (Kind.LAND, Kind.STRUCTURE):
        yield Trouble(UNSAFE, kind.value, rows, shape, named(feature))
    elif kind == Kind.BUOY:
        yield Trouble(NOT_PROVEN, "buoy", rows, shape, named(feature))
    elif kind == Kind.UNSURVEYED:
        yield Trouble(NOT_PROVEN, "unsurveyed", rows, shape, "unsurveyed water", "Add soundings of that water.")
    elif kind == Kind.OVERHEAD:
        yield from _overhead(feature, rows, needs.air_draught_m)
    elif kind in (Kind.DEPTH, Kind.DREDGED, *HAZARDS):
        least_m, most_m = _limits_m(feature)
        certain, name = most_m < enough_m, kind.value if kind in HAZARDS else "shoal"
        doubtful = ~certain & (np.isnan(least_m) | (least_m < enough_m))
        band = kind == Kind.DEPTH and least_m != most_m
        for verdict, some in ((UNSAFE, rows[certain]), (NOT_PROVEN, rows[doubtful])):
            if len(some):
                words = _depth_words(feature)
                yield Trouble(verdict, name, some, shape, words, "", feature.least_m, band, feature.sounded)


def _depth_words(feature: Feature) -> str:
    least_m, most_m = feature.least_m, feature.most_m
    if feature.kind == Kind.DREDGED and least_m is not None:
        return f"an area dredged to {least_m:.1f} m"
    if feature.kind in HAZARDS and least_m is not None:
        return f"{named(feature)} " + (
            f"with {least_m:.1f} m over it" if least_m >= 0 else f"that dries {-least_m:.1f} m"
        )
    if least_m is None:
        level = "of no charted depth" if most_m is None or most_m > 0 else "that dries or is awash"
        return f"{named(feature)} {level}"
    source = "your soundings of" if feature.sounded else "depths of"
    if most_m is not None and most_m <= 0:
        return "ground that dries"
    return f"{source} {least_m:.1f} m" + (
        " or more" if most_m is None else f" to {most_m:.1f} m" * (round(most_m, 1) != round(least_m, 1))
    )


def _overhead(feature: Feature, rows: NDArray[np.intp], air_m: float | None) -> Iterator[Trouble]:
    """A clearance is charted above high water, so the tide is not counted on to add to it."""
    under_m, opened_m = feature.clearance_m, feature.open_m
    words = named(feature) + (" of no charted clearance" if under_m is None else f" with {under_m:.1f} m under it")
    if air_m is None:
        found = NOT_PROVEN, words, "Add card.air_draught_m to her file."
    elif under_m is None:
        found = NOT_PROVEN, words, f"Find out that it clears her {air_m:.1f} m."
    elif under_m >= air_m:
        return
    elif (opened_m is not None and opened_m >= air_m) or (opened_m is None and feature.opens):
        found = NOT_PROVEN, f"{words} when closed, and she is {air_m:.1f} m high", "Have it opened."
    else:
        found = (
            UNSAFE,
            f"{words}, and she is {air_m:.1f} m high",
            f"An air draught under {max(under_m, opened_m or 0):.1f} m clears it.",
        )
    yield Trouble(found[0], "overhead", rows, feature.shape, *found[1:])
