"""The wheelhouse poster: one A3 sheet."""

from matplotlib.axes import Axes

from wheelover.report.plots.drawing import ORDER
from wheelover.report.poster import curves, panels
from wheelover.report.poster.panels import MARGIN, at_most
from wheelover.report.poster.sheet import A3_ACROSS, FAINT, NAVY, Sheet
from wheelover.report.poster.wording import (
    CAUTION,
    QUARTERS,
    across,
    both_loadings,
    heading,
    listed,
    printed,
    rows_of,
    turn_or_stop,
    why_blank,
)
from wheelover.report.text.words import sentence_case
from wheelover.trials.poster.figures import LoadingFigures, Poster, Row

_LEFT, _GAP, _BOTTOM = 88.0, 4.0, 272.0
_PITCH = 4.0
_ACTIONS = (
    "Throw a lifebuoy, and put the helm hard over to that side.",
    "Sound the alarm, mark the position and post a lookout.",
    "Shift the helm at the angle below; steady on the reciprocal.",
)


def wheelhouse_sheet(poster: Poster) -> Sheet:
    """Particulars and machinery on the left; turning, stopping, squat, man overboard and blind zones on the right."""
    sheet, loadings = Sheet(A3_ACROSS), both_loadings(poster)
    y = panels.masthead(sheet, "WHEELHOUSE POSTER", poster, 16)
    top = panels.strip(sheet, y, panels.IDENTITY + panels.DIMENSIONS, poster.particulars) + 2.5
    _machinery(sheet, top, poster)

    x = MARGIN + _LEFT + _GAP
    width = sheet.width - MARGIN - x
    half, quarter, third = (width - _GAP) / 2, (width - 3 * _GAP) / 4, (width - 2 * _GAP) / 3
    for number, loading in enumerate(loadings):
        left, name = x + number * (half + _GAP), loading.name.upper()
        y = sheet.bar(left, top, half, f"TURNING CIRCLES · {name}")
        _turning(sheet, left, y, quarter, poster, loading, "turning")
        _turning(sheet, left + quarter + _GAP, y, quarter, poster, loading, "shallow_turning")
        _stopping(
            sheet, left, sheet.bar(left, 153, half, f"STOPPING, RUDDER AMIDSHIPS · {name}"), half, poster, loading
        )
    _squat(sheet, x, sheet.bar(x, 211, third, "DRAUGHT INCREASE, m"), third, loadings)
    x += third + _GAP
    _overboard(sheet, x, sheet.bar(x, 211, third, "MAN OVERBOARD · WILLIAMSON TURN"), third, poster, loadings)
    x += third + _GAP
    _blind_zones(sheet, x, sheet.bar(x, 211, third, "BLIND ZONES AND HEIGHTS"), third, poster, loadings)

    sheet.text(MARGIN, 275, CAUTION.upper(), 230, 9.5, True, color=ORDER)
    for left, words, length in ((268, "Prepared by", 62), (360, "Date", 38)):
        sheet.text(left - 1, 275, words, 22, 8, ha="right")
        sheet.rules([(left, 276.5, length)], blank=True)
    models = "; ".join(f"{each.name}: {each.model.name}" for each in loadings if each.model)
    others = tuple(f"{each.name}: " for each in poster.loadings if each.name not in (poster.loaded, poster.ballast))
    cautions = "  ".join(sentence_case(each) for each in poster.warnings if not each.startswith(others))
    sheet.text(MARGIN, 279.2, cautions, sheet.width - 2 * MARGIN, 7, color=ORDER)
    words = f"Steering models, {models}. The booklet has every table and caution." if models else ""
    sheet.text(sheet.width - MARGIN, sheet.height - MARGIN - 3.2, words, 150, 7, ha="right", color=FAINT)
    panels.footer(sheet)
    return sheet


def _names(loadings: list[LoadingFigures]) -> list[str]:
    return [sentence_case(each.name)[:24] for each in loadings]


def _machinery(sheet: Sheet, y: float, poster: Poster) -> None:
    loadings, figures = both_loadings(poster), poster.particulars
    header, orders = panels.telegraph(poster)
    turns = {row.name: row.figures for row in rows_of(loadings[0], "thruster_turn")}
    thrusters = panels.thruster_lines(poster) + listed(["rate_deg_s"], turns.get("bow", {}), turns.get("stern", {}))
    fitted = [figures if any(row.name == end for row in poster.thrusters) else {} for end in ("bow", "stern")]
    thrusters += listed(
        ["thruster_reversal_s", "thruster_useless_above_kn"], *(fitted if any(fitted) else [figures, {}])
    )
    thrusters = [
        [c if head != "none" else head for c, head in zip(line, thrusters[0], strict=True)] for line in thrusters
    ]
    sections = [
        (
            "LOADING",
            [" ", *_names(loadings)],
            listed(panels.DRAUGHTS[:4], *(each.particulars for each in loadings)),
            0.46,
        ),
        ("ENGINE ORDERS", header, at_most(orders, 13), 0.34),
        ("PROPULSION", [], listed((*panels.ENGINE, "minimum_rpm_limit_s"), figures), 0.5),
        ("STEERING", [], listed(panels.STEERING, figures), 0.55),
        ("THRUSTERS", [" ", "Bow", "Stern"], thrusters, 0.5),
        ("ANCHOR CHAIN", [], listed(panels.ANCHORS, figures), 0.55),
    ]
    lines = sum(len(rows) + bool(head) for _, head, rows, _ in sections)
    pitch = (_BOTTOM - y - 7.2 * len(sections) - 5) / lines
    for title, head, rows, first in sections:
        y = sheet.table(MARGIN, sheet.bar(MARGIN, y, _LEFT, title), _LEFT, rows, head, first, pitch) + 2


def _chart(
    sheet: Sheet,
    place: tuple[float, float, float, float],
    draw: curves.Draw,
    poster: Poster,
    loading: LoadingFigures,
    table: str,
) -> Axes | None:
    rows = rows_of(loading, table)
    if not curves.can_draw(draw, rows):
        sheet.empty_chart(*place, why_blank(loading, table))
        return None
    axes = sheet.axes(*place)
    draw(axes, rows, poster.length_m)
    return axes


def _turning(
    sheet: Sheet, x: float, y: float, width: float, poster: Poster, loading: LoadingFigures, table: str
) -> None:
    title = "Deep water" if table == "turning" else "Shallow water, h/d = 1.2"
    sheet.text(x + width / 2, y + 3.2, title, width, 8.5, True, ha="center", color=NAVY)
    _chart(sheet, (x, y + 4.5, width, 53), curves.circles, poster, loading, table)
    rows = rows_of(loading, table, "port", "starboard")
    # The widest helm of her trials, and then what was computed; the booklet has every row.
    apart = sorted((row for row in rows if row.track is None), key=lambda row: -(row.number("rudder_deg") or 0))
    rows = sorted([*apart[:2], *(row for row in rows if row.track is not None)], key=lambda row: row.name)
    lines = listed(panels.CIRCLE, *(row.figures for row in rows))
    depths = listed(["depth_m"], *(row.figures for row in rows))[0]
    lines.insert(2, depths if table != "turning" else [depths[0], *["deep"] * len(rows)])
    lines += [[f"{each}°: time, kn", *(_time_and_speed(row, each) for row in rows)] for each in QUARTERS]
    header = [" ", *("Port" if row.name == "port" else "Stbd" for row in rows)]
    sheet.table(x, y + 58.5, width, lines, header, 0.42 if len(rows) < 3 else 0.28, 4.3)


def _time_and_speed(row: Row, angle: int) -> str:
    keys = (f"time_{angle}_s", f"speed_{angle}_kn")
    return " ".join(printed(key, row.figures[key]) for key in keys if key in row.figures)


def _stopping(sheet: Sheet, x: float, y: float, width: float, poster: Poster, loading: LoadingFigures) -> None:
    if axes := _chart(sheet, (x, y + 0.5, 0.44 * width, 51), curves.speed_by_distance, poster, loading, "stopping"):
        curves.advance_mark(axes, turn_or_stop(loading)[:-1])
    x, width, y = x + 0.45 * width, 0.55 * width, y + 1.5
    keys = ("speed_kn", "final_speed_kn", "distance_m", "time_s")
    for table, title in (("stopping", "Full astern from"), ("coasting", "Stop engine from")):
        lines = at_most(across(keys, rows_of(loading, table, "full ahead", "half ahead", "slow ahead")), 6)
        header = [title, "kn", "to kn", "Reach, m", "Time"]
        y = sheet.table(x, y, width, lines, header, 0.33, min(4.6, 24.4 / (len(lines) + 1))) + 1.5


def _squat(sheet: Sheet, x: float, y: float, width: float, loadings: list[LoadingFigures]) -> None:
    half, keys = (width - 2) / 2, ("squat_1_2_m", "squat_2_m")
    for number, (loading, name) in enumerate(zip(loadings, _names(loadings), strict=True)):
        left = x + number * (half + 2)
        sheet.text(left + 1, y + 2.6, f"Squat · {name}", half - 2, 7.5, True, color=NAVY)
        lines = across(keys, rows_of(loading, "squat", *[""] * 6))
        sheet.table(left, y + 5, half, lines, ["Speed", *map(heading, keys)], 0.3, 34 / (len(lines) + 1))
    heels = [rows_of(each, "heel", "2°", "4°", "8°", "12°", "16°") for each in loadings]
    lines = [
        [name, *(line[1] for line in across(["increase_m"], rows))]
        for name, rows in zip(_names(loadings), heels, strict=True)
    ]
    sheet.table(x, y + 42, width, lines, ["Heel", *(row.name for row in heels[0])], 0.25, _PITCH)


def _overboard(sheet: Sheet, x: float, y: float, width: float, poster: Poster, loadings: list[LoadingFigures]) -> None:
    drawn = next((each for each in loadings if each.tables.get("man_overboard")), loadings[0])
    _chart(sheet, (x, y + 0.5, 0.47 * width, 54), curves.williamson, poster, drawn, "man_overboard")
    x, width, below = x + 0.49 * width, 0.51 * width, y + 1.5
    for number, action in enumerate(_ACTIONS, 1):
        sheet.text(x, below + 1.6, str(number), 3, 7, True, color=ORDER)
        below = sheet.paragraph(x + 3, below, action, width - 3, 7, 3) + 1
    turns = [rows_of(each, "man_overboard", "")[0].figures for each in loadings]
    lines = listed(("speed_kn", "rudder_deg", "shift_deg", "time_s", "ahead_m"), *turns)
    sheet.table(x, y + 30, width, lines, [" ", *(name[:8] for name in _names(loadings))], 0.46, _PITCH)


def _blind_zones(
    sheet: Sheet, x: float, y: float, width: float, poster: Poster, loadings: list[LoadingFigures]
) -> None:
    panels.profile(sheet, x, y + 1, width, 23, poster)
    lines = listed(("blind_ahead_m", "blind_astern_m", "air_draught_m"), *(each.particulars for each in loadings))
    y = sheet.table(x, y + 26, width, lines, [" ", *_names(loadings)], 0.5, _PITCH)
    lines = listed(("bridge_to_bow_m", "bridge_to_stern_m", "keel_to_masthead_m"), *[poster.particulars] * 2)
    sheet.table(x, y, width, lines, (), 0.5, _PITCH)
