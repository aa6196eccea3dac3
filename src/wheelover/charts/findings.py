"""Few findings out of many troubles: grouped by stretch, ranked, and each with its cure."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import NDArray

from wheelover.charts.chart import Chart
from wheelover.charts.depths import about
from wheelover.charts.needs import Needs
from wheelover.charts.result import NOT_PROVEN, UNSAFE, Finding
from wheelover.charts.sweep import Sweep
from wheelover.charts.troubles import Trouble, troubles_in
from wheelover.charts.under import under
from wheelover.units import KNOT_MS, Array, side_name

MOST_FINDINGS = 12
_RANKS = ("land", "structure", "shoal", "rock", "wreck", "obstruction", "overhead", "update", "tide", "turn")
# Troubles of one kind within this many lengths of each other are one finding, until there are too many findings.
_APART_LENGTHS = 3.0
_HIGHEST_TIDE_M, _SLOWEST_KN, _LIGHTEST = 8.0, 3.0, 0.5
_MOST_MEASURED = 40
_LITTLE_M = 3.0


@dataclass(frozen=True)
class Passing:
    """How she passes each piece: the tide, her speed and swerve, and the water that she needs."""

    sweep: Sweep
    needs: Needs
    tide_m: Array
    speed_ms: Array
    swerve_ms2: Array
    needed_m: Array


def findings_of(troubles: Sequence[Trouble], passing: Passing, chart: Chart) -> list[Finding]:
    """The worst first."""
    kept, apart_m = _outside_worse(troubles, len(passing.sweep)), _APART_LENGTHS * passing.needs.length_m
    while len(groups := _grouped(kept, passing, apart_m)) > MOST_FINDINGS:
        if apart_m > passing.sweep.way.along_m[-1]:
            break
        apart_m *= 2
    return sorted((_finding(each, passing, chart) for each in groups), key=_rank)


def _rank(finding: Finding) -> tuple[bool, bool, int, float]:
    kind = _RANKS.index(finding.kind) if finding.kind in _RANKS else len(_RANKS)
    return finding.verdict != UNSAFE, not finding.planned_hull, kind, finding.from_m


def _outside_worse(troubles: Sequence[Trouble], count: int) -> list[Trouble]:
    """Without the shoals that only lie round land, or round a worse shoal."""
    ashore, aground = np.zeros((2, count), bool)
    for each in troubles:
        if each.verdict == UNSAFE and each.kind in ("land", "shoal"):
            (ashore if each.kind == "land" else aground)[each.pieces] = True
    hidden = {(UNSAFE, "shoal"): ashore, (NOT_PROVEN, "shoal"): ashore | aground}
    left = [(each, hidden.get((each.verdict, each.kind), np.zeros(count, bool))[each.pieces]) for each in troubles]
    return [replace(each, pieces=each.pieces[~gone]) for each, gone in left if not gone.all()]


def _grouped(troubles: Sequence[Trouble], passing: Passing, apart_m: float) -> list[list[Trouble]]:
    """What a little more water would clear is kept apart from what it would not, so that each has its own cure."""
    alike: dict[tuple[str, str, bool | None], list[Trouble]] = defaultdict(list)
    along_m, enough_m = passing.sweep.way.along_m, passing.needed_m - np.nan_to_num(passing.tide_m)
    for each in troubles:
        short_m = None if each.charted_m is None else enough_m[each.pieces].max() - each.charted_m
        curable = short_m is not None and (each.verdict != UNSAFE or short_m < _LITTLE_M)
        alike[each.verdict, each.kind, None if short_m is None else curable].append(each)
    groups: list[list[Trouble]] = []
    for (_, kind, _), some in alike.items():
        pieces = np.unique(np.concatenate([each.pieces for each in some]))
        gaps = (along_m[pieces[1:]] - along_m[pieces[:-1] + 1] > apart_m) & (kind not in ("update", "tide"))
        starts, stretches = pieces[1:][gaps], defaultdict(list)
        for each in some:
            which = starts.searchsorted(each.pieces, "right")
            for stretch in np.unique(which).tolist():
                stretches[stretch].append(replace(each, pieces=each.pieces[which == stretch]))
        groups += stretches.values()
    return groups


def _finding(group: list[Trouble], passing: Passing, chart: Chart) -> Finding:
    sweep, way = passing.sweep, passing.sweep.way
    pieces = np.concatenate([each.pieces for each in group])
    owners = np.repeat(np.arange(len(group)), [len(each.pieces) for each in group])
    charted_m = np.array([each.charted_m for each in group], float)[owners]
    touched = shapely.intersects(np.array([each.shape for each in group], object)[owners], sweep.hulls[pieces])
    short_m = np.nan_to_num(passing.needed_m[pieces] - passing.tide_m[pieces] - charted_m)
    # The worst is the shoalest; or where depth does not come into it, the first that her planned hull meets.
    at = int(np.lexsort((pieces, ~touched, -short_m.round(2)))[0])
    worst, piece = group[owners[at]], int(pieces[at])
    place = shapely.point_on_surface(_part(worst, sweep.hulls[piece] if touched[at] else sweep.shapes[piece]))
    count = len(group) if worst.kind not in ("land", "shoal", "coverage", "unsurveyed", "update", "tide") else 1
    on_hull = bool(touched[owners == owners[at]].any())
    hull = "Her hull meets" if worst.kind in ("land", "structure", "buoy") else "Her hull passes over"
    finding = Finding(
        verdict=worst.verdict,
        kind=worst.kind,
        lat_deg=place.y,
        lon_deg=place.x,
        words=f"{hull if on_hull else 'Her corridor reaches'} {worst.words}",
        cure=worst.cure,
        from_m=float(way.along_m[pieces.min()]),
        to_m=float(way.along_m[pieces.max() + 1]),
        t_s=float(way.t_s[piece]),
        count=count,
        planned_hull=bool(touched.any()),
    )
    if worst.kind in ("overhead", "tide", "turn"):
        finding = replace(finding, words=f"She passes under {worst.words}" if worst.kind == "overhead" else worst.words)
    words = finding.words + f", and {count - 1} more" * (count > 1)
    if worst.charted_m is not None:
        finding = _with_water(replace(finding, charted_m=worst.charted_m), passing, pieces, charted_m, piece)
        words += f", where she needs {math.ceil(10 * (finding.needed_m or 0) - 1e-6) / 10:.1f} m" + _on_the_tide(
            float(passing.tide_m[piece])
        )
    words += "." + (
        _soundings_near(chart, passing, np.unique(pieces)) if worst.band and worst.verdict == NOT_PROVEN else ""
    )
    if touched.any() and not on_hull:
        words += f" {hull} {group[owners[touched][short_m[touched].argmax()]].words}."
    if not worst.cure:
        move_m = _move_m(group, sweep)
        finding = replace(finding, move_m=move_m if move_m and _clears(group, move_m, passing, chart) else None)
        finding = replace(finding, cure=_cure(finding, worst))
    return replace(finding, words=words)


def _part(trouble: Trouble, piece: shapely.Geometry) -> shapely.Geometry:
    """The part of a trouble that lies under a piece."""
    part = shapely.intersection(trouble.shape, piece)
    return piece if part.is_empty else part


def _on_the_tide(tide_m: float) -> str:
    return f" and has {math.floor(10 * tide_m + 1e-6) / 10:.1f} m of tide" if abs(tide_m) >= 0.05 else ""


def _with_water(finding: Finding, passing: Passing, pieces: NDArray[np.intp], charted_m: Array, worst: int) -> Finding:
    """The finding with the tide, the speed and the draught that would each clear it, rounded toward safety."""
    needs, speed_ms, swerve_ms2 = passing.needs, passing.speed_ms[pieces], passing.swerve_ms2[pieces]
    water_m, tide_m = charted_m + passing.tide_m[pieces], float((passing.needed_m[pieces] - charted_m).max())
    speeds_kn = np.arange(math.ceil(2 * speed_ms.max() / KNOT_MS) / 2, _SLOWEST_KN - 0.1, -0.5)
    # She is slowed by the same share throughout, and on the same track her swerve goes as its square.
    shares = (speeds_kn * KNOT_MS / speed_ms.max())[:, None]
    slowly = (needs.clearance_m(water_m, shares * speed_ms, shares**2 * swerve_ms2) >= needs.ukc_m).all(axis=1)
    draughts_m = np.arange(math.floor(10 * needs.deepest_m), 10 * _LIGHTEST * needs.deepest_m, -1) / 10
    lightly = (
        each
        for each in draughts_m[draughts_m < water_m.min()].tolist()
        if (needs.lightened(each).clearance_m(water_m, speed_ms, swerve_ms2) >= needs.ukc_m).all()
    )
    return replace(
        finding,
        needed_m=float(passing.needed_m[worst]),
        tide_m=math.ceil(10 * tide_m) / 10 if tide_m <= _HIGHEST_TIDE_M else None,
        speed_kn=float(speeds_kn[slowly][0]) if slowly.any() else None,
        draught_m=next(lightly, None),
    )


def _move_m(group: Sequence[Trouble], sweep: Sweep) -> float | None:
    """How far to starboard her track must move to pass them all on one side; or None if they lie right across it."""
    pairs = [(each, piece) for each in group for piece in each.pieces.tolist()]
    if len(pairs) > _MOST_MEASURED * 10:
        return None
    moves_m = []
    for trouble, piece in pairs:
        inside_m = sweep.beside_m(piece, shapely.get_coordinates(_part(trouble, sweep.shapes[piece]))).imag
        swept_m = sweep.beside_m(piece, shapely.get_coordinates(sweep.shapes[piece])).imag
        # Something that reaches an edge of her water may go on for any distance beyond it.
        to_starboard = inside_m.max() - swept_m.min() if inside_m.max() < swept_m.max() - 1 else math.inf
        to_port = swept_m.max() - inside_m.min() if inside_m.min() > swept_m.min() + 1 else math.inf
        if (to_starboard == to_port == math.inf) or (
            trouble.shape.length and min(to_starboard, to_port) > np.ptp(swept_m) / 2
        ):
            return None
        moves_m.append((to_starboard, to_port))
    to_starboard, to_port = np.max(moves_m, axis=0).tolist()
    least_m = min(to_starboard, to_port)
    return math.copysign(5 * math.ceil(least_m / 5 + 0.2), to_port - to_starboard) if least_m < math.inf else None


def _clears(group: Sequence[Trouble], move_m: float, passing: Passing, chart: Chart) -> bool:
    """Whether that stretch, so moved, is clear of them all and of anything unsafe."""
    pieces = np.concatenate([each.pieces for each in group])
    rows = np.arange(max(pieces.min() - 2, 0), min(pieces.max() + 3, len(passing.sweep)))
    moved = passing.sweep.moved(rows, move_m)
    if len(shapely.STRtree(moved).query([each.shape for each in group], predicate="intersects")[0]):
        return False
    enough_m = (passing.needed_m - passing.tide_m)[rows]
    return all(each.verdict != UNSAFE for each in troubles_in(under(chart, moved), enough_m, passing.needs))


def _cure(finding: Finding, worst: Trouble) -> str:
    cures = [f"{finding.tide_m:.1f} m of tide"] if finding.tide_m is not None else []
    cures += [f"a speed of {finding.speed_kn:g} kn"] if finding.speed_kn else []
    cures += [f"a draught of {finding.draught_m:.1f} m"] if finding.draught_m else []
    cures += [f"moving her track {abs(finding.move_m):.0f} m to {side_name(finding.move_m)}"] if finding.move_m else []
    if worst.band and worst.verdict == NOT_PROVEN:
        cures.append("closer soundings" if worst.sounded else "soundings of your own")
    return f"What would clear it: {'; or '.join(cures)}." if cures else "Move her track clear of it."


def _soundings_near(chart: Chart, passing: Passing, pieces: NDArray[np.intp]) -> str:
    """What the soundings within a length of her track show, since a band may be far deeper than its shoal limit."""
    sweep, reach_m = passing.sweep, max(passing.needs.length_m, 100.0)
    some = pieces[:: max(len(pieces) // (5 * _MOST_MEASURED), 1)]
    found = under(chart, about(sweep.lat_deg[some], sweep.lon_deg[some], reach_m)).soundings
    depths_m = np.unique(found[:, 1:], axis=0)[:, 2]
    if not len(depths_m):
        return f" No sounding lies within {reach_m:.0f} m of her track."
    shown = f"{depths_m.min():.1f} m" + f" to {depths_m.max():.1f} m" * bool(np.ptp(depths_m))
    counted = f"{len(depths_m)} soundings show" if len(depths_m) > 1 else "one sounding shows"
    return f" Within {reach_m:.0f} m of her track, {counted} {shown}."
