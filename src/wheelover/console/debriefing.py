"""An exercise's debrief in words and as a drawing."""

import math
from typing import Any

import numpy as np

from wheelover.console.drawing import anchor_at, outlines, pairs
from wheelover.console.verdicts import Tone, Verdict
from wheelover.planning.practice.debrief import Debrief, Pair, Said, debrief
from wheelover.planning.practice.exercise import Exercise
from wheelover.planning.practice.limits import lanes_about
from wheelover.planning.route.plan import RoutePlan
from wheelover.planning.route.route import place_words
from wheelover.report.tables import Blocks, Table
from wheelover.report.text.words import aside, counted, distance, duration, whole_course

_MOST_POINTS, _MOST_TARGETS = 3000, 20
_ON_TIME_S = 1.5
# A pass is remarked on first if it is closer than this share of the plan's.
_CLOSE_SHARE = 0.9


def _timing(pair: Pair) -> str:
    if pair.late_m is None or pair.late_s is None:
        return "not given" if pair.planned else ""
    if abs(pair.late_s) < _ON_TIME_S:
        return "on time"
    return f"{abs(pair.late_m):.0f} m {'late' if pair.late_s > 0 else 'early'}"


def _order(said: Said | None) -> str:
    return f"{said.words}\n{duration(said.t_s)}, {whole_course(said.heading_deg)}" if said else "-"


def _beginning(pair: Pair) -> str:
    where = f" for {place_words(pair.waypoint, pair.name)}" if pair.waypoint else ""
    what = "The engine order" if pair.engine else "Wheel over"
    by = f" ({duration(abs(pair.late_s))})" if pair.late_s and abs(pair.late_s) >= _ON_TIME_S else ""
    return f"{what}{where}: {_timing(pair)}{by}."


def _off_track(found: Debrief) -> str:
    off = f"Furthest from the plan's track: {aside(found.off_track_m)}, after {duration(found.off_track_s)}."
    return off if abs(found.off_track_m) >= 0.5 else "She kept to the plan's track."


def _from_point(found: Debrief) -> list[str]:
    if found.beyond_point_m is None:
        return []
    side = "beyond" if found.beyond_point_m > 0 else "short of"
    return [f"She is {distance(abs(found.beyond_point_m))} {side} the point."]


def verdict_on(found: Debrief) -> Verdict:
    """The worst first: a limit crossed, too close a pass, or else the wheel-over that was furthest from its time."""
    remarks: list[tuple[Tone, str]] = []
    if found.room_m is not None and found.room_m < 0:
        remarks.append(("bad", f"Her hull went {distance(-found.room_m)} beyond the {found.side} limit."))
    if close := [each for each in found.approaches if each.cpa_m < _CLOSE_SHARE * each.planned_cpa_m]:
        near = min(close, key=lambda each: each.cpa_m)
        words = f"{near.name} came within {distance(near.cpa_m)}, where the plan keeps {distance(near.planned_cpa_m)}."
        remarks.append(("wary", words))
    if begun := [pair for pair in found.orders if pair.begins]:
        worst = max(begun, key=lambda pair: math.inf if pair.late_s is None else abs(pair.late_s))
        remarks.append(("wary" if worst.late_s is None else "plain", _beginning(worst)))
    line, *rest = [words for _, words in remarks] + _from_point(found) + [_off_track(found)]
    return Verdict(tone=remarks[0][0] if remarks else "plain", line=line, detail=" ".join(rest))


def _blocks(found: Debrief) -> Blocks:
    lines: Blocks = [
        *(_beginning(pair) for pair in found.orders if pair.begins),
        *_from_point(found),
        _off_track(found),
    ]
    if found.room_m is not None and found.room_m < 0:
        lines.append(f"Warning: her hull went {distance(-found.room_m)} beyond the {found.side} limit.")
    elif found.room_m is not None:
        lines.append(f"Her hull kept {distance(found.room_m)} inside the {found.side} limit.")
    lines.append(
        f"{counted(sum(bool(each.given) for each in found.orders), 'order')} in {duration(found.duration_s)}: "
        f"{found.orders_a_minute:.1f} a minute, and {found.most_orders_a_minute} in the busiest minute, where the plan "
        f"has {found.planned_most_orders_a_minute}."
    )
    if found.approaches:
        passes = [
            (each.name, distance(each.cpa_m) + ", still closing" * each.closing, distance(each.planned_cpa_m))
            for each in found.approaches
        ]
        lines.append(Table(("Closest to", "You", "The plan"), passes, "lll"))
    if found.orders:
        rows = [(_order(each.planned), _order(each.given), _timing(each)) for each in found.orders]
        lines.append(Table(("The plan", "You", ""), rows, "lll"))
    return lines


def _drawing(exercise: Exercise, found: Debrief) -> dict[str, Any]:
    lesson, log = exercise.lesson, exercise.log
    sailed = log[:: -math.ceil(len(log) / _MOST_POINTS)][::-1]
    t_s, plan, frame = np.array([each.t_s for each in sailed]), lesson.plan, lesson.followed.frame
    near = {each.name for each in found.approaches[:_MOST_TARGETS]}
    legs = sorted({each.leg for each in sailed})
    lanes = (
        [lane for leg in legs for lane in lanes_about(plan, frame, leg)]
        if isinstance(plan, RoutePlan) and frame
        else []
    )
    return {
        "anchor": anchor_at(exercise.lat_deg, exercise.lon_deg, log[-1].place_m),
        "legs": pairs(lesson.legs_m),
        "lanes": outlines(dict.fromkeys(lanes)),
        "planned": pairs(lesson.track_m(max(each.offset_m.real for each in log))),
        "sailed": pairs(np.array([each.place_m for each in sailed])),
        "heading_deg": log[-1].heading_deg,
        "targets": [
            {"name": each.name, "track": pairs(each.target.places_m(np.linspace(0, t_s[-1], 60)))}
            for each in lesson.targets
            if each.name in near
        ],
    }


def debriefing(exercise: Exercise) -> dict[str, Any]:
    """Its figures as `result`, its `verdict` and `blocks` of text, and its `drawing`."""
    found = debrief(exercise)
    words = {"verdict": verdict_on(found).model_dump(), "blocks": _blocks(found)}
    return {"result": found, "ended": exercise.ended, **words, "drawing": _drawing(exercise, found)}
