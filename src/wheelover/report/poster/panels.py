"""What the poster, the card and the booklet print alike."""

from collections.abc import Sequence

from wheelover.report.plots.drawing import OWN
from wheelover.report.poster.sheet import FAINT, NAVY, POINT_MM, TINT, Sheet, width_mm, wrapped
from wheelover.report.poster.wording import KEY, across, both_loadings, heading, listed, printed
from wheelover.report.text.words import sentence_case
from wheelover.trials.poster.figures import Figures, Poster, Row

MARGIN = 10.0
IDENTITY = ("call_sign", "imo_number", "year_built", "type", "gross_tonnage", "net_tonnage", "deadweight_t")
DIMENSIONS = ("length_overall_m", "length_m", "breadth_m", "bulbous_bow")
DRAUGHTS = ("displacement_t", "draught_forward_m", "draught_aft_m", "block_coefficient", "air_draught_m")
ANCHORS = ("port_shackles", "starboard_shackles", "stern_shackles", "heaving_per_shackle_s")
ENGINE = (
    "engine_type", "power_kw", "propellers", "minimum_rpm", "critical_rpm", "astern_limit_s",
    "full_ahead_to_full_astern_s", "stop_to_full_astern_s", "consecutive_starts", "astern_power_percent",
)  # fmt: skip
STEERING = (
    "rudder_type", "rudder_max_deg", "hard_over_s", "hard_over_one_unit_s", "hard_over_two_units_s",
    "neutral_rudder_deg", "steerage_speed_kn",
)  # fmt: skip
CIRCLE = ("rudder_deg", "speed_kn", "advance_m", "transfer_m", "tactical_diameter_m")
_SPEEDS = ("full", "half", "slow", "dead slow")
_USUAL_ORDERS = [*(f"{each} ahead" for each in _SPEEDS), *(f"{each} astern" for each in reversed(_SPEEDS))]


def masthead(sheet: Sheet, title: str, poster: Poster, height: float) -> float:
    """The band with the ship's name and the document's. Returns where it ends."""
    width = sheet.width - 2 * MARGIN
    room, size, middle = 0.66 * width, 1.45 * height, MARGIN + height / 2
    sheet.box(MARGIN, MARGIN, width, height, NAVY)
    if width_mm(poster.ship, 0.5 * size, True) <= room:
        sheet.text(MARGIN + 3, middle, poster.ship, room, size, True, color="white")
    else:
        small = min(0.6 * height, 2.6 * room / width_mm(poster.ship, 1, True))
        # A name with no spaces is broken anywhere.
        words = " ".join(word[at : at + 50] for word in poster.ship.split() for at in range(0, len(word), 50))
        top = middle - min(len(wrapped(words, room, small, True)), 3) * 0.65 * small * POINT_MM
        sheet.paragraph(MARGIN + 3, top, words, room, small, 3, bold=True, color="white")
    right, look = MARGIN + width - 3, {"ha": "right", "color": "white"}
    sheet.text(right, middle - 0.14 * height, title, 0.29 * width, 0.6 * size, True, **look)
    sheet.text(right, middle + 0.24 * height, "after IMO Resolution A.601(15)", 0.29 * width, 7, False, **look)
    return MARGIN + height


def footer(sheet: Sheet, right: str = "") -> None:
    """The key to the marks, and what the sheet is not."""
    width, y = sheet.width - 2 * MARGIN, sheet.height - MARGIN
    sheet.rules([(MARGIN, y - 5.5, width)])
    sheet.text(MARGIN, y - 3.2, KEY, width, 7)
    words = "Made with Wheelover, an aid for planning and training. Not approved: check it against the ship's trials."
    sheet.text(MARGIN, y, words, width - 25, 6.5, color=FAINT)
    sheet.text(MARGIN + width, y, right, 22, 6.5, ha="right", color=FAINT)


def strip(sheet: Sheet, y: float, keys: Sequence[str], figures: Figures) -> float:
    """Figures side by side across the sheet, each under its heading."""
    each = (sheet.width - 2 * MARGIN) / len(keys)
    sheet.box(MARGIN, y, each * len(keys), 11, TINT)
    for number, (words, value) in enumerate(listed(keys, figures)):
        x = MARGIN + number * each + 2
        sheet.text(x, y + 2.8, words, each - 4, 6.5, color=FAINT)
        if value:
            sheet.text(x, y + 7.4, value, each - 4, 10, True)
        else:
            sheet.rules([(x, y + 9.3, each - 6)], blank=True)
    return y + 11


def telegraph(poster: Poster) -> tuple[list[str], list[list[str]]]:
    """The header and the lines of the engine orders. A short table gets blank lines for the usual orders."""
    given = {row.name.casefold(): row for row in poster.telegraph}
    rows = poster.telegraph
    if set(given) <= set(_USUAL_ORDERS):
        rows = [given.get(name, Row(name, {})) for name in _USUAL_ORDERS]
    settings = ["rpm", *(["pitch"] if any("pitch" in row.figures for row in rows) else [])]
    names = [each.name for each in both_loadings(poster)]
    header = ["Order", *map(heading, settings), *(f"{sentence_case(name)[:24]}, kn" for name in names)]
    speeds = [[row.figures.get(f"speed_kn.{name}") for name in names] for row in rows]
    lines = across(settings, rows)
    return header, [[*line, *(printed("speed_kn", v) for v in pair)] for line, pair in zip(lines, speeds, strict=True)]


def at_most(lines: list[list[str]], most: int) -> list[list[str]]:
    """Those lines, the last that there is room for saying where the rest are."""
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], [f"{len(lines) - most + 1} more: see booklet", *[" "] * (len(lines[0]) - 1)]]


def thruster_lines(poster: Poster, *more: str) -> list[list[str]]:
    """Power, thrust, delay and any `more` keys, at the bow and at the stern. Several at one end are listed together."""
    ends = [[row for row in poster.thrusters if row.name == end] for end in ("bow", "stern")]

    def cell(key: str, rows: list[Row]) -> str:
        if poster.thrusters and not rows:
            return "none"
        return ", ".join(printed(key, row.figures[key]) for row in rows if key in row.figures)

    keys = ("power_kw", "thrust_n", "full_thrust_after_s", *more)
    return [[heading(key), *(cell(key, rows) for rows in ends)] for key in keys]


def profile(sheet: Sheet, x: float, y: float, width: float, height: float, poster: Poster) -> None:
    """A sketch of her side, not to scale, with the bridge where the ship file puts it and her blind zones."""
    figures = Row("", poster.particulars)
    fore, aft = figures.number("bridge_to_bow_m"), figures.number("bridge_to_stern_m")
    bridge = 0.2 + 0.52 * min(max(aft / (fore + aft) if fore and aft else 0.18, 0.1), 0.85)

    def shape(points: Sequence[tuple[float, float]], fill: str, edge: str = "none") -> None:
        sheet.shape([(x + along * width, y + down * height) for along, down in points], fill, edge)

    shape([(0.72, 0.5), (0.98, 0.7), (0.69, 0.7)], "#f3dcc0")
    shape([(0.2, 0.54), (0.06, 0.7), (0.21, 0.7)], "#f3dcc0")
    shape([(0.2, 0.54), (0.65, 0.54), (0.66, 0.5), (0.72, 0.5), (0.68, 0.84), (0.24, 0.84), (0.2, 0.68)], TINT, NAVY)
    shape([(bridge - 0.04, 0.54), (bridge - 0.04, 0.22), (bridge + 0.015, 0.22), (bridge + 0.015, 0.54)], TINT, NAVY)
    shape([(bridge - 0.012, 0.22), (bridge - 0.012, 0.04)], "none", NAVY)
    shape([(bridge + 0.015, 0.26), (0.72, 0.5)], "none", "#d9a866")
    shape([(0.02, 0.7), (0.99, 0.7)], "none", OWN)
    for along, words in ((0.11, "Blind astern"), (0.85, "Blind ahead"), (0.46, "Not to scale")):
        down = 0.94 if along == 0.46 else 0.8
        sheet.text(x + along * width, y + down * height, words, 0.2 * width, 6, ha="center", color=FAINT)
