"""The manoeuvring booklet: A4 pages of tables and curves, for each loading."""

from collections.abc import Sequence

from wheelover.report.poster import curves, panels
from wheelover.report.poster.panels import MARGIN
from wheelover.report.poster.sections import SECTIONS, TURN_OR_STOP, Section
from wheelover.report.poster.sheet import A4, FAINT, NAVY, POINT_MM, Sheet, wrapped
from wheelover.report.poster.wording import CAUTION, across, both_loadings, heading, listed, turn_or_stop, why_blank
from wheelover.report.text.words import sentence_case
from wheelover.trials.poster.figures import LoadingFigures, Poster, Row

_WIDTH, _BOTTOM, _PITCH, _CHART = A4[0] - 2 * MARGIN, 279.0, 4.4, 52.0
# Keys that get a column only where some row has a figure for them.
_IF_ANY = ("depth_m", "drift_deg", "overshoot_4_deg", "overshoot_5_deg", "overshoot_6_deg")
_SHIP = (
    *panels.IDENTITY, *panels.DIMENSIONS, "moulded_depth_m", "keel_to_masthead_m", "bridge_to_bow_m",
    "bridge_to_stern_m", *panels.ANCHORS,
)  # fmt: skip
_BY_LOADING = (
    *panels.DRAUGHTS, "blind_ahead_m", "blind_astern_m", "parallel_body_m", "frontal_area_m2", "lateral_area_m2",
    "rudder_area_ratio", "propeller_immersion_m",
)  # fmt: skip
_MACHINERY = (
    "engine_count", *panels.ENGINE, "minimum_rpm_limit_s", "propeller_diameter_m", "propeller_pitch_ratio",
    "propeller_blades", *panels.STEERING, "rudder_count", "rudder_area_m2", "thruster_reversal_s",
    "thruster_useless_above_kn",
)  # fmt: skip
_CLOSE_PITCH, _LOADINGS_ACROSS = 3.8, 4


class _Flow:
    """Pages that are filled from the top down. `headed_page` is the number of the one with the last heading."""

    def __init__(self, poster: Poster) -> None:
        self.poster, self.title, self.y = poster, "", 0.0
        self.sheets: list[Sheet] = []
        self.headed_page = 0

    @property
    def sheet(self) -> Sheet:
        return self.sheets[-1]

    def page(self, title: str) -> None:
        self.sheets.append(Sheet(A4))
        y = panels.masthead(self.sheet, "MANOEUVRING BOOKLET", self.poster, 12)
        self.sheet.text(MARGIN, y + 4.5, title, _WIDTH, 11, True, color=NAVY)
        self.title, self.y = title, y + 9

    def room(self, height: float) -> None:
        if self.y + height > _BOTTOM:
            self.page(self.title)

    def head(self, title: str, note: str, kept: float) -> None:
        """A heading, on a page that has room for `kept` millimetres of what follows."""
        self.room(14 + kept)
        self.headed_page = len(self.sheets)
        self.y = self.sheet.bar(MARGIN, self.y, _WIDTH, title) + 1
        if note:
            self.words(note)

    def words(self, words: str) -> None:
        self.room(len(wrapped(words, _WIDTH - 2, 7)) * 1.3 * 7 * POINT_MM)
        self.y = self.sheet.paragraph(MARGIN + 1, self.y, words, _WIDTH - 2, 7, color=FAINT) + 1

    def table(self, lines: list[list[str]], header: Sequence[str], first: float, pitch: float = _PITCH) -> None:
        while lines:
            self.room(11 + pitch * min(len(lines), 3))
            count = max(int((_BOTTOM - self.y - 10.5) / pitch), 1)
            self.y = self.sheet.table(MARGIN, self.y, _WIDTH, lines[:count], header, first, pitch) + 3
            lines = lines[count:]


def booklet_sheets(poster: Poster) -> list[Sheet]:
    """The general part, each loading, and room for more. A loading that the poster lacks gets blank tables."""
    flow = _Flow(poster)
    loadings = [*poster.loadings, *(each for each in both_loadings(poster) if not each.tables)]
    _general(flow, loadings)
    places = []
    for _ in range(0, len(loadings), _LOADINGS_ACROSS):
        flow.head("Contents, by page", "", height := _PITCH * (len(SECTIONS) + 2))
        places.append((flow.sheet, flow.y))
        flow.y += height
    pages = [_loading(flow, loading, first=loading is loadings[0]) for loading in loadings]
    for at, (sheet, y) in zip(range(0, len(loadings), _LOADINGS_ACROSS), places, strict=True):
        some = slice(at, at + _LOADINGS_ACROSS)
        lines = [[section.title, *(str(each[table]) for each in pages[some])] for table, section in SECTIONS.items()]
        header = ["Section", *(sentence_case(each.name)[:24] for each in loadings[some])]
        sheet.table(MARGIN, y, _WIDTH, lines, header, 0.5, _PITCH)
    flow.title = "Additional information"
    flow.head("7 Additional information", "Whatever else is learned of her handling.", 28)
    flow.sheet.rules([(MARGIN, flow.y + 7 * line, _WIDTH) for line in range(1, 5)], blank=True)
    for number, sheet in enumerate(flow.sheets, 1):
        panels.footer(sheet, f"Page {number} of {len(flow.sheets)}")
    return flow.sheets


def _loading(flow: _Flow, loading: LoadingFigures, first: bool) -> dict[str, int]:
    """Every section for one loading, from a new page. Returns the page on which each begins."""
    flow.page(f"Loading: {loading.name}" + ("" if loading.tables else " (not given: to be filled in)"))
    if not first:
        flow.words("Each manoeuvre is described under the first loading.")
    pages = {}
    for table, section in SECTIONS.items():
        _section(flow, loading, table, section if first else section._replace(note=""))
        pages[table] = flow.headed_page
    return pages


def _two_columns(flow: _Flow, title: str, lines: list[list[str]]) -> None:
    count, half = (len(lines) + 1) // 2, (_WIDTH - 4) / 2
    flow.head(title, "", count * _CLOSE_PITCH)
    flow.sheet.table(MARGIN + half + 4, flow.y, half, lines[count:], (), 0.52, _CLOSE_PITCH)
    flow.y = flow.sheet.table(MARGIN, flow.y, half, lines[:count], (), 0.52, _CLOSE_PITCH) + 3


def _general(flow: _Flow, loadings: list[LoadingFigures]) -> None:
    poster = flow.poster
    flow.page("General")
    _two_columns(flow, "1.1 The ship", listed(_SHIP, poster.particulars))
    for at in range(0, len(loadings), _LOADINGS_ACROSS):
        some = loadings[at : at + _LOADINGS_ACROSS]
        flow.head("1.1 Her loadings", "", _CLOSE_PITCH * (len(_BY_LOADING) + 2))
        width = _WIDTH if len(some) > 2 else 0.6 * _WIDTH
        if width < _WIDTH:
            panels.profile(flow.sheet, MARGIN + width + 2, flow.y + 14, _WIDTH - width - 2, 26, poster)
        lines = listed(_BY_LOADING, *(each.particulars for each in some))
        header = [" ", *(sentence_case(each.name)[:24] for each in some)]
        flow.y = flow.sheet.table(MARGIN, flow.y, width, lines, header, 50 / width, _CLOSE_PITCH) + 3
    _two_columns(flow, "1.2 Engine, propellers, rudders and thrusters", listed(_MACHINERY, poster.particulars))
    flow.table(panels.thruster_lines(poster, "x_m"), ["Thrusters", "Bow", "Stern"], 0.5, _CLOSE_PITCH)
    header, lines = panels.telegraph(poster)
    flow.head("1.2 Engine orders", "", min(_CLOSE_PITCH * len(lines), 50))
    flow.table(lines, header, 0.35, _CLOSE_PITCH)
    flow.head("Cautions", CAUTION, 5)
    for warning in poster.warnings:
        flow.words(sentence_case(warning))
    flow.y += 2


def _source(loading: LoadingFigures, table: str) -> str:
    """What computed a table, or why nothing did."""
    if table in loading.models:
        return f"Estimated by: {loading.models[table]}."
    return why_blank(loading, table) if loading.tables else ""


def _section(flow: _Flow, loading: LoadingFigures, table: str, section: Section) -> None:
    found = turn_or_stop(loading) if table == TURN_OR_STOP else loading.tables.get(table)
    rows, length_m = found or [Row(name, {}) for name in section.blank], flow.poster.length_m
    note = f"{section.note} {_source(loading, table)}".strip()
    charts = [draw for draw in section.charts if curves.can_draw(draw, rows)]
    if table == "stopping" and not any("lateral_m" in row.figures for row in rows):
        charts = [draw for draw in charts if draw is not curves.tracks]
    given = {key for row in rows for key in row.figures} | ({"depth_m"} if table == "shallow_turning" else set())
    keys = [key for key in section.keys if key not in _IF_ANY or key in given]
    if curves.circles in section.charts and charts and len(rows) <= 4:
        height = _CLOSE_PITCH * (len(keys) + 1)
        flow.head(section.title, note, height)
        lines = listed(keys, *(row.figures for row in rows))
        header = [" ", *(sentence_case(row.name) for row in rows)]
        flow.sheet.table(MARGIN, flow.y, 0.48 * _WIDTH, lines, header, 0.4, _CLOSE_PITCH)
        curves.circles(flow.sheet.axes(MARGIN + _WIDTH / 2, flow.y, _WIDTH / 2, height), rows, length_m)
        flow.y += height + 3
        return
    flow.head(section.title, note, min(11 + _PITCH * len(rows), 80) + _CHART * bool(charts))
    for some in (keys[:8], keys[8:]) if len(keys) > 10 else (keys,):
        lines = across(some, rows)
        flow.table(lines, [section.first, *map(heading, some)], 0.2 if len(some) > 4 else 0.36)
    if charts:
        flow.room(_CHART - 2)
        for number, draw in enumerate(charts):
            each = _WIDTH / len(charts)
            draw(flow.sheet.axes(MARGIN + number * each, flow.y - 2, each, _CHART), rows, length_m)
        flow.y += _CHART
