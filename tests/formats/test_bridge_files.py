"""Files as bridges export them and people type them. Each expected value is the one that the file was made with."""

import os
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlwt
from pypdf import PdfReader

import wheelover
from tests.support import layouts, scripts
from tests.support.data import ROOT
from tests.support.nmea import sentence
from wheelover import FileWarning, InputError, Order, read_log, read_orders, read_route
from wheelover.report.plots import fonts
from wheelover.ship.reading import ship_text
from wheelover.tether.rig import rig_text

NM = 1852


@pytest.fixture
def case(data):
    return lambda name: data.parent / "cases" / "files" / name


@pytest.fixture
def saved(tmp_path):
    def save(text, name="table.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def values(route, *names):
    return [tuple(getattr(each, name) for name in names) for each in route.waypoints]


def test_a_hemisphere_in_a_heading_counts(run, case):
    plan = run("route oxford --speed 12 --json", case("west-in-heading.csv")).json
    assert [each["lon_deg"] for each in plan["waypoints"]] == [-4.1, -4.1, -4.2]
    assert (plan["turns"][0]["to_deg"], plan["turns"][0]["alteration_deg"]) == pytest.approx((270, -90))
    assert "004°06.000'W" in plan["understood"][1]


@pytest.mark.parametrize(
    ("name", "field", "wanted"),
    [
        ("name-starts-with-hash.csv", "name", ["Pilot", "# 2 Buoy", "Bend", "Berth"]),
        ("radius-in-M.csv", "radius_m", [None, NM / 2, None]),
        ("turn-rad.csv", "radius_m", [None, NM / 2, None]),
        ("turn-rad.csv", "port_limit_m", [None, NM / 10, NM / 10]),
        ("notes-sheet.xlsx", "name", ["A", "B", "C"]),
        ("jrc-sheet.csv", "lon_deg", [-30, -30, -29 - 40 / 60, -10]),
        ("jrc-sheet.csv", "starboard_limit_m", [None, NM / 5, NM / 5, NM / 2]),
        ("jrc-sheet.csv", "radius_m", [None, *[0.8 * NM] * 3]),
        ("jrc-sheet.csv", "speed_kn", [None, 14, 16, 18]),
        ("jrc-sheet.csv", "great_circle", [False, False, False, True]),
        ("furuno-table.txt", "port_limit_m", [185] * 3),
        ("furuno-table.txt", "radius_m", [0.8 * NM] * 3),
        ("furuno-table.txt", "most_speed_kn", [20] * 3),
    ],
)
def test_a_tables_column_is_read_as_meant(case, name, field, wanted):
    assert [getattr(each, field) for each in read_route(case(name)).waypoints] == pytest.approx(wanted)


@pytest.mark.parametrize(("name", "place"), [("spreadsheet-error.csv", "line 3"), ("error-cells.xlsx", "cell B3")])
def test_a_waypoint_with_an_error_is_refused_by_its_place_and_nothing_is_written(run, case, name, place):
    outcome = run("route oxford --speed 12 --out a.rtz", case(name))
    assert (outcome.code, place in outcome.err, "#REF!" in outcome.err, Path("a.rtz").exists()) == (
        2,
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lat,lon\n#REF!,#REF!\n59.1,3\n59.2,3\n", "line 2"),
        ("lat,lon,name\n59,3,A\n59.1,3,B\nTBA,TBA,Berth\n", "line 4"),
        ("name,lat,lon\nA,59,3\nBend,,\nC,59.1,3\n", "line 3"),
        ("name,lat,lon\nA,59,3\nB,#N/A,#N/A\nC,59.1,3\n", "line 3"),
        ("lat,lon\n59,3\n# 59.05,3.1\n59.1,3\n", "line 3"),
        ("name,lat,lon\nA,59,3\nB,59.1,3\nC,59.2", "line 4 seems cut short"),
        ("name,lat,lon,radius\nA,59,3,\nB,59.1,3,#DIV/0!\nC,59.2,3,\n", "line 3, column 'radius'"),
        ("lat,,,lon,,\n59,10,N,3,0,E\n59,,N,3,10,E\n", "line 3"),
        ("lat (ED50),lon\n59,3\n59.1,3\n", "'ed50' is not understood"),
        ("lat,lon (W)\n59,-3\n59.1,-3\n", "minus sign"),
        ("lat,lon,radius (m)\n59,3,0.5\n59.1,3,0.5\n", "no radius that a ship"),
        ("lat,lon,xtd (M)\n59,3,5\n59.1,3,5\n", "miles or metres"),
        ("lat,lon,radius (furlongs)\n59,3,5\n59.1,3,5\n", "not known here"),
        ("lat,lon\n50,-4\n50.1,4\n50.2,-4\n50.3,-4\n", "line 3.*other hemisphere"),
        ("lat,lon\n50,-4\n50.1,-4\n0,0\n", "line 4.*0°, 0°"),
    ],
)
def test_what_could_be_misread_in_a_route_is_refused(saved, text, words):
    with pytest.raises(InputError, match=words):
        read_route(saved(text))


def test_the_rest_of_a_table_settles_what_a_heading_leaves_open(saved):
    route = read_route(saved("LAT,LON,RADIUS (M),SOG\n59,3,,10\n59.1,3,900,12\n59.1,3.2,,\nTotal,,,\n"))
    assert values(route, "radius_m", "speed_kn", "over_ground") == [
        (None, None, False),
        (900, 10, True),
        (None, 12, True),
    ]


def test_seeded_routes_in_every_layout_unit_and_notation_read_back_within_a_metre(tmp_path):
    assert {layouts.outcome(seed, tmp_path) for seed in range(150)} == {"right"}


def test_errors_and_unworked_formulas_in_workbooks_are_found_and_sheets_are_chosen(run, tmp_path):
    rows = [["name", "lat", "lon"], ["A", 50.0, -4.0], ["B", 50.1, -4.0], ["C", 50.1, -3.85]]
    book, old = openpyxl.Workbook(), xlwt.Workbook()
    for title, more in (("Out", []), ("Home", [["D", "=B4+0.1", "=C4"]])):
        sheet, old_sheet = book.create_sheet(title), old.add_sheet(title)
        for number, row in enumerate(rows):
            sheet.append(row)
            [old_sheet.write(number, place, cell) for place, cell in enumerate(row)]
        [sheet.append(row) for row in more]
    [old_sheet.row(4).set_cell_error(place, "#REF!") for place in range(3)]
    book.save(tmp_path / "r.xlsx")
    old.save(str(tmp_path / "r.xls"))
    for name in ("r.xlsx", "r.xls"):
        assert len(run(f"route oxford {name} --speed 12 --sheet out --json").json["waypoints"]) == 3
        assert "cell B5" in run(f"route oxford {name} --speed 12 --sheet Home").err


def test_logs_with_the_flaws_of_real_ones(case):
    assert np.diff(read_log(case("past-midnight.xlsx")).need("heading_deg").t_s) == pytest.approx([1] * 59)
    assert read_log(case("digit-talkers.nmea")).need("heading_deg").values[0] == 2
    jumped = read_log(case("one-fix-at-zero.nmea"))
    assert np.ptp(jumped.need("north_m").values) == pytest.approx(224, abs=1)
    assert "left out: 1." in jumped.warnings[0]
    assert set(read_log(case("left-turning-screw.nmea")).need("rpm").values) == {120}


@pytest.mark.parametrize(("hand", "astern_pitch"), [(1, ""), (-1, ""), (-1, "-60")])
def test_a_crash_stop_is_astern_whichever_way_the_screw_turns(saved, hand, astern_pitch):
    lines = []
    for t in range(300):
        astern, clock = t >= 100, f"12{t // 60:02d}{t % 60:02d}"
        rpm, pitch = hand * (-90 if astern and not astern_pitch else 90), astern_pitch if astern else ""
        lines += [
            f"GPZDA,{clock},01,01,2026,,",
            f"VWVHW,,,,,{12 - 0.04 * max(t - 100, 0):.2f},N,,",
            f"ERRPM,S,0,{rpm},{pitch},A",
        ]
    rpm = read_log(saved("\n".join(map(sentence, lines)))).need("rpm").values
    assert rpm.tolist() == [90] * 100 + [-90] * 200


@pytest.mark.parametrize("rows", [40, 30_000])
def test_a_logs_unreadable_cells_rows_and_jumps_are_counted(saved, rows):
    lines = [f"{t},{50 + t / 2e4:.6f},4.000000,{t % 360}" for t in range(rows)]
    lines[-9], lines[-7] = lines[-9].rpartition(",")[0] + ",ERR", lines[-7] + ",1"
    lines[-5] = lines[-5].replace(",4.0", ",44.0")
    log = read_log(saved("t_s,lat,lon (W),heading_deg\n" + "\n".join(lines) + "\n"))
    assert (len(log.need("heading_deg").t_s), len(log.need("east_m").t_s)) == (rows - 2, rows - 2)
    assert (np.ptp(log.need("east_m").values), "-4.00000" in " ".join(log.understood)) == (0, True)
    said = " ".join(log.warnings)
    assert all(words in said for words in (f"line {rows - 7}, column 'heading_deg'", f"line {rows - 5}", "jump"))


def test_a_time_in_a_unit_that_is_not_known_is_refused(saved):
    with pytest.raises(InputError, match="fortnights"):
        read_log(saved("time (fortnights),heading_deg\n0,1\n1,2\n2,3\n"))


def test_orders_in_words(case, saved):
    assert read_orders(case("orders-in-words.csv"), 40) == [Order(0, 10, engine="full ahead"), Order(90, -40)]
    assert read_orders(case("orders-mm-ss.csv")) == [Order(0, 10), Order(90, -10), Order(120, 0)]
    spoken = (
        'Time,Order,Remarks\n12:00:00,Port twenty,\n12:00:30,ease to 5,\n12:01:00,"Midships, steady on 270°",buoy\n'
    )
    assert read_orders(saved(spoken + "12:02:00,Stop engines,\n12:03:00,Revolutions for 8 kn,\n")) == [
        Order(0, -20), Order(30, -5), Order(60, 0, 270), Order(120, engine="stop"), Order(180, speed_kn=8),
    ]  # fmt: skip
    assert read_orders(saved("t (min),rudder (deg +port),port rps\n1,10,1.5\n")) == [Order(60, -10, port_rpm=90)]
    assert read_orders(saved("time (hh:mm),engine\n00:00,Ahead slow\n01:30,stop\n"))[1].t_s == 5400
    for text, words in (
        ("time,engine\n00:00,half ahead\n01:30,stop\n", "Which is it"),
        ("t,helm\n0,meet her\n", "line 2"),
    ):
        with pytest.raises(InputError, match=words):
            read_orders(saved(text))


def test_one_stray_byte_is_named_and_garbles_nothing(run, case):
    shown = run("ships --json", case("stray-byte.toml")).json
    assert (shown["ship"]["name"], "line 2: the byte 0xEB" in shown["warnings"][-1]) == ("Saë Lövö-Voçdévé", True)
    with pytest.warns(FileWarning, match="0xEB"):
        wheelover.load_ship(case("stray-byte.toml"))


@pytest.mark.parametrize("page", scripts.NAMES)
def test_six_names_in_a_legacy_code_page_are_read_rightly_or_refused(page):
    counts = scripts.outcomes(page, 6, 20)
    assert (counts["misread"], counts["right"] > 10) == (0, True)


def test_ship_and_tether_files_may_be_typed_in_capitals_and_full_width(saved):
    for load, text in ((wheelover.load_ship, ship_text("cruise-ship")), (wheelover.load_rig, rig_text("one-link"))):
        lines = [
            line if "#" in line or '"' in line else line.translate(layouts.WIDE).replace("length_m", "Length_M")
            for line in text.splitlines()
        ]
        typed = "\n".join(lines).replace('"bow"', '"BOW"')
        assert (typed != text, load(saved(typed, "a.toml"))) == (True, load(saved(text, "b.toml")))


@pytest.mark.parametrize(
    "line",
    [
        "route oxford a.csv --speed 12 --out ./a.csv",
        "route oxford a.csv --speed 12 --out b.rtz --csv soft.csv",
        "route oxford soft.csv --speed 12 --csv folder/../hard.csv",
        "simulate kcs --speed 12 --duration 9 --orders a.csv --csv soft.csv",
        "turn ship.toml --from 0 --to 30 --speed 12 --distance 1nm --csv ship.toml",
        "sweep ship.toml --vary speed_kn=10,12 --out ship.toml",
        "fit a.csv --ship ship.toml --csv ship.toml",
        "tether ship.toml --csv ship.toml",
        "route oxford a.csv --speed 12 --out b.csv --csv ./b.csv",
    ],
)
def test_no_output_destroys_an_input_or_another_output(run, tmp_path, line):
    files = {"a.csv": (ROOT / "examples" / "route.csv").read_text("utf-8"), "ship.toml": ship_text("oxford")}
    [Path(name).write_text(text, "utf-8") for name, text in files.items()]
    Path("folder").mkdir()
    Path("soft.csv").symlink_to("a.csv")
    os.link("a.csv", "hard.csv")
    before, outcome = set(tmp_path.iterdir()), run(line)
    assert (outcome.code, "would be lost" in outcome.err or "two outputs" in outcome.err) == (2, True)
    assert (set(tmp_path.iterdir()), {name: Path(name).read_text("utf-8") for name in files}) == (before, files)


def one_glyph_font(path, letters):
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen, font, names = TTGlyphPen(None), FontBuilder(1000), [".notdef", *(f"g{each}" for each in range(len(letters)))]
    pen.moveTo((0, 0))
    [pen.lineTo(corner) for corner in ((0, 700), (700, 0))]
    pen.closePath()
    font.setupGlyphOrder(names)
    font.setupCharacterMap(dict(zip(map(ord, letters), names[1:], strict=True)))
    font.setupGlyf(dict.fromkeys(names, pen.glyph()))
    font.setupHorizontalMetrics(dict.fromkeys(names, (800, 0)))
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupNameTable({"familyName": "Wedges", "styleName": "Regular", "psName": "Wedges"})
    font.setupOS2()
    font.setupPost()
    font.save(path)
    return str(path)


def test_a_name_prints_in_a_font_that_has_it_and_else_there_is_a_warning(run, case, tmp_path, monkeypatch):
    for machine, warned in (([], True), ([one_glyph_font(tmp_path / "a.ttf", "東京湾")], False)):
        monkeypatch.setattr(fonts, "_machine_fonts", lambda machine=machine: machine)
        outcome = run("route oxford --speed 12 --out a.pdf", case("names-in-many-scripts.csv"))
        assert ("No font on this machine has '京東湾'" in outcome.out) == warned
    page = PdfReader("a.pdf").pages[0]
    assert (
        "東京湾" in page.extract_text(),
        "Wedges" in str([each.get_object() for each in page["/Resources"]["/Font"].values()]),
    ) == (True, True)
