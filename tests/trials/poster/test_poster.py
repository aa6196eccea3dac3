"""The poster's figures against closed forms and the ship file, and its pages as a PDF reader sees them."""

import csv
import io
import itertools
import json
import math
import re
from pathlib import Path

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text
from pypdf import PdfReader

import wheelover
from tests.support.data import ROOT
from wheelover.report.plots.drawing import house_style
from wheelover.report.poster import poster_pdf
from wheelover.report.poster.pages import sheets
from wheelover.report.poster.sections import SECTIONS
from wheelover.units import KNOT_MS

NAME = "Академик Фёдоров Ærø $x_1$ <b>"
BARE = 'format = 1\nname = "Bare"\nlength_m = 50.0\n'
MORE = """
[conditions.loaded.crash_stop]
speed_kn = 14.0
distance_m = 2987.5

[card]
call_sign = "=ÜB1"
keel_to_masthead_m = 70.0
blind_ahead_m = { loaded = 312.0 }
"""


def ship_from(folder, text):
    (folder / "ship.toml").write_text(text, "utf-8")
    return wheelover.load_ship(folder / "ship.toml")


@pytest.fixture(scope="module")
def tanker(tmp_path_factory):
    text = (ROOT / "examples" / "poster.toml").read_text("utf-8").replace("Tanker from her poster", NAME)
    return wheelover.make_poster(ship_from(tmp_path_factory.mktemp("tanker"), text + MORE))


def test_only_what_was_measured_is_marked_as_trial(tanker):
    trial = {(table, row, key): f.value for _, table, row, key, f in tanker.entries() if f.basis == "trial"}
    assert trial == {
        ("turning", "starboard", "advance_m"): 1040,
        ("turning", "starboard", "tactical_diameter_m"): 1069,
        ("turning", "port", "advance_m"): 995,
        ("turning", "port", "tactical_diameter_m"): 986,
        ("yaw_checking", "10/10, starboard first", "overshoot_1_deg"): 8.2,
        ("yaw_checking", "10/10, starboard first", "overshoot_2_deg"): 21.9,
        ("stopping", "14 kn", "distance_m"): 2987.5,
    }
    tables = tanker.loadings[0].tables
    assert [row.figures["transfer_m"].basis for row in tables["turning"]] == ["estimated"] * 2
    assert [row.name for row in tables["stopping"]] == ["14 kn", "full ahead"]


def test_squat_heel_and_air_draught_follow_their_closed_forms(tanker):
    loading, volume = tanker.loadings[0], 320415 / 1.025
    for row in loading.tables["squat"]:
        froude2 = (row.number("speed_kn") * KNOT_MS) ** 2 / (9.81 * 2 * 20.8)
        assert row.number("squat_2_m") == pytest.approx(2.4 * volume / 320**2 * froude2 / (1 - froude2) ** 0.5, 2e-3)
    corner = complex(29, 20.8) * complex(math.cos(math.radians(8)), math.sin(math.radians(8)))
    assert loading.tables["heel"][2].number("increase_m") == pytest.approx(corner.imag - 20.8)
    assert loading.particulars["air_draught_m"].value == pytest.approx(49.2)


def test_the_shallow_turn_is_slowed_for_her_squat(tmp_path):
    text = (ROOT / "examples" / "ferry.toml").read_text("utf-8")
    tables = wheelover.make_poster(ship_from(tmp_path, text)).loadings[0].tables
    turn = tables["shallow_turning"][0]
    assert turn.number("depth_m") == pytest.approx(1.2 * 5.4)
    assert turn.number("speed_kn") < 12
    assert turn.track.squat_m.max() <= 0.1 * 5.4
    assert tables["squat"][-1].figures["squat_1_2_m"].value == "too fast"
    # She has no pitch ratio, so the force model accelerates her.
    run = tables["accelerating"][0]
    assert run.track.speed_kn[-1] == pytest.approx(0.9 * 18, abs=0.02)
    assert run.number("distance_m") == pytest.approx(run.track.north_m[-1], rel=5e-3)


def test_the_whole_pdf_holds_her_name_and_figures_as_text(tanker):
    pages = PdfReader(io.BytesIO(poster_pdf(tanker))).pages
    sizes = [(round(page.mediabox.width * 25.4 / 72), round(page.mediabox.height * 25.4 / 72)) for page in pages]
    assert sizes[0] == (420, 297)
    assert set(sizes[1:]) == {(210, 297)}
    spaced = [page.extract_text() for page in pages]
    texts = ["".join(text.split()) for text in spaced]
    assert all("".join(NAME.split()) in text for text in texts)
    assert all(words in texts[0] for words in ("1040ᵀ", "2987.5ᵀ", "=ÜB1", "312", "onlyoneloading"))
    booklet = "".join(texts[2:])
    assert "21.9ᵀ" in booklet
    assert not any(re.search(r"\.\d{4,}ᴱ", text) for text in spaced)
    contents = next(number for number, text in enumerate(texts) if "Contents,bypage" in text)
    for title in ("".join(each.title.split()) for each in SECTIONS.values()):
        found = [number - 1 for number, text in enumerate(texts) if number > contents and title in text]
        assert f"{title}{found[0]}" in texts[contents]
    shift_m = tanker.loadings[0].tables["parallel_course"][0].number("lateral_m")
    assert f"{shift_m:.0f}ᴱ" in booklet.split("2.5Parallelcourse")[2].partition("2.6Thrusters")[0]


def test_long_names_and_many_orders_stay_on_the_sheet_and_apart(tmp_path):
    orders = "".join(f'[[telegraph]]\norder = "{"Самый полный " * 9}{n}"\nrpm = {n}\n' for n in range(30))
    text = BARE.replace("Bare", "Щ" * 200) + f'[card]\nengine_type = "{"W" * 200}"\ncall_sign = "{"Ж" * 99}"\n'
    poster = wheelover.make_poster(ship_from(tmp_path, f"{text}{orders}[conditions.{'w' * 200}]\n"))
    with house_style():
        for sheet in sheets(poster, ["poster", "card"]):
            renderer = FigureCanvasAgg(sheet.figure).get_renderer()
            boxes = [(t.get_text(), t.get_window_extent(renderer)) for t in sheet.figure.artists if isinstance(t, Text)]
            assert len(boxes) > 100
            assert all(sheet.figure.bbox.contains(*corner) for _, box in boxes for corner in box.get_points())
            inner = [(words, box.padded(-1.2)) for words, box in boxes]
            assert not [(a, b) for (a, one), (b, other) in itertools.combinations(inner, 2) if one.overlaps(other)]


def test_a_name_and_a_length_give_blanks_with_reasons(run, tmp_path):
    ship_from(tmp_path, BARE + '[card]\ncall_sign = "=1+1 東"\n')
    outcome = run("poster ship.toml --out bare.pdf --parts Card --csv all.csv")
    assert outcome.code == 0
    assert "lacks breadth_m" in outcome.out
    assert "The font lacks 東" in outcome.out
    assert len(PdfReader("bare.pdf").pages) == 1
    rows = csv.DictReader(Path("all.csv").read_text("utf-8").splitlines())
    assert {row["figure"]: row["value"] for row in rows} == {"length_m": "50", "call_sign": "'=1+1 東"}


def test_linear_rows_give_turns_on_the_helm_that_was_measured():
    record = json.loads(wheelover.to_json(wheelover.make_poster(wheelover.load_ship("oxford"), condition="ballast")))
    assert (record["loaded"], record["ballast"]) == (None, "ballast")
    assert record["particulars"]["length_m"]["basis"] == "estimated"
    (loading,) = record["loadings"]
    assert loading["tables"]["turning"][0]["figures"]["rudder_deg"] == {"value": 5, "basis": "given"}
    assert loading["tables"]["squat"] == []
    assert "breadth_m" in loading["not_run"]["squat"]
    assert "more than was measured" in loading["not_run"]["pull_out"]
    assert loading["tables"]["parallel_course"][0]["figures"]["lateral_m"]["basis"] == "estimated"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("oxford --parts postr", "Did you mean 'poster'"),
        ("oxford --parts ,", "--parts: names nothing"),
        ("oxford --out ship.toml", "End the name with .pdf"),
        ("oxford --condition lodaed", "Did you mean 'loaded'"),
        ("oxford --model mmg", "breadth_m"),
        ("ship.toml", "card.blind_ahead_m names no condition: 'laoded'"),
    ],
)
def test_bad_input_is_refused_with_its_cure(run, line, words):
    Path("ship.toml").write_text(BARE + "[card]\nblind_ahead_m = { laoded = 10.0 }\n")
    outcome = run(f"poster {line}")
    assert outcome.code == 2
    assert words in outcome.err


def test_the_booklet_prints_her_depth_immersion_engines_and_limit_at_minimum_rpm(tmp_path):
    card = "moulded_depth_m = 17.3\nengine_count = 2\nminimum_rpm_limit_s = 900\npropeller_immersion_m = { deep = 6.4 }"
    poster = wheelover.make_poster(ship_from(tmp_path, f"{BARE}[conditions.deep]\n[card]\n{card}\n"))
    text = "".join(PdfReader(io.BytesIO(poster_pdf(poster, ["booklet"]))).pages[0].extract_text().split())
    for words in ("Mouldeddepth,m17.3", "Numberofengines2", "Timelimitatmin.rpm,min15", "Propellerimmersion,m6.4"):
        assert words in text
