from dataclasses import replace

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from tests.support.basins import misses
from wheelover.errors import InputError
from wheelover.fitting.log import Channel
from wheelover.formats.logs.reading import read_log
from wheelover.formats.logs.rudder_sign import positive_side

KNOT = 1852 / 3600
T = np.arange(61.0)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("logs") / "log.csv"

    def read(columns_by_name, encoding="utf-8", **options):
        cells = [each.split("|") if isinstance(each, str) else each for each in columns_by_name.values()]
        rows = [columns_by_name, *zip(*cells, strict=True)]
        path.write_text("".join(";".join(map(str, row)) + "\n" for row in rows), encoding)
        return read_log(path, **options)

    return read


@pytest.mark.parametrize(
    ("header", "channel", "value"),
    [
        ("HDG", "heading_deg", 40),
        ("Heading (°T)", "heading_deg", 40),
        ("GyroHeading [deg]", "heading_deg", 40),
        ("Курс, град", "heading_deg", 40),
        ("Rudder angle", "rudder_deg", 40),
        ("Rudder (deg, +port)", "rudder_deg", -40),
        ("Угол перекладки руля, °", "rudder_deg", 40),
        ("Кут перекладки керма", "rudder_deg", 40),
        ("SOG, kn", "ground_speed_kn", 40),
        ("Speed over ground (km/h)", "ground_speed_kn", 40 / 1.852),
        ("Швидкість, вуз", "speed_kn", 40),
        ("Скорость по лагу, м/с", "speed_kn", 40 / KNOT),
        ("ROT deg/min", "rate_deg_s", 40 / 60),
        ("Угловая скорость, град/с", "rate_deg_s", 40),
        ("rev/s", "rpm", 2400),
        ("Shaft speed (rpm)", "rpm", 40),
        ("Оберти, об/хв", "rpm", 40),
        ("COG", "course_deg", 40),
        ("True wind speed (kn)", "wind_speed_kn", 40),
    ],
)
def test_names_and_units(read, header, channel, value):
    log = read({"Время, с": "0|1", header: "40|40"}, "cp1251")
    assert {name: each.values[0] for name, each in log.channels.items()} == {channel: pytest.approx(value)}


@pytest.mark.parametrize(
    "times",
    [
        {"Time": "23:59:50|00:00:00|00:00:10"},
        {"Time": "11:59:50 PM|12:00:00 AM|12:00:10 AM"},
        {"UTC": "235950|000000|000010"},
        {"Time": "59:50.0|00:00.0|00:10.0"},
        {"Timestamp": "2024-12-31T23:59:50Z|2025-01-01T02:00:00+02:00|2025-01-01T00:00:10.000Z"},
        {"Time": "01/02/2024 23:59:50|01/03/2024|01/03/2024 00:00:10"},
        {"Date/Time": "29-Feb-24 23:59:50|1-Mar-24 0:00:00|1-Mar-24 0:00:10"},
        {"Дата": "01.02.2024|02.02.2024|02.02.2024", "Час": "23:59:50|00:00:00|00:00:10"},
        {"Time": [1.7e9, 1.7e9 + 10, 1.7e9 + 20]},
        {"Time": [1.7e12, 1.7e12 + 1e4, 1.7e12 + 2e4]},
        {"Time": 45000 + np.array([-10, 0, 10]) / 86400},
        {"t_ms": "500|10500|20500"},
    ],
)
def test_times(read, times):
    heading = read(times | {"HDG": "350|359|8"}).channels["heading_deg"]
    assert heading.t_s == pytest.approx([0, 10, 20])
    assert heading.values.tolist() == [350, 359, 368]


@pytest.mark.parametrize("helm", ["P10|0|S7,5", "10 port|midships|7.5° stbd", "Л10|прямо|ПБ 7,5", "-10°|0°|7.5°"])
def test_helm_with_its_side(read, helm):
    assert read({"t": "0|1|2", "Rudder": helm}).channels["rudder_deg"].values.tolist() == [-10, 0, 7.5]


def test_aligned_text_with_spaces_inside_its_cells(tmp_path):
    rows = ["Time Heading (deg) Rudder", "2024-03-01 12:00:00 10 10 stbd", "2024-03-01 12:00:05 11 5 port"]
    (tmp_path / "log").write_text("\n".join(rows))
    rudder = read_log(tmp_path / "log").channels["rudder_deg"]
    assert (rudder.t_s.tolist(), rudder.values.tolist()) == ([0, 5], [10, -5])


def test_the_best_column_stands_for_each_quantity(read):
    columns = {"Rudder order": "35|35", "Port rudder": "8|8", "Stbd rudder": "12|12", "RPM 1": "60|60", "RPM2": "80|80"}
    columns |= {"Heading (mag)": "20|20", "HDT": "30|30", "SOG": "9|9", "STW": "11|11", "Wind speed, kn": "5|5"}
    log = read({"t": "0|1"} | columns)
    expected = {"heading_deg": 30, "rudder_deg": 10, "rpm": 70, "speed_kn": 11, "ground_speed_kn": 9}
    assert {name: each.values[0] for name, each in log.channels.items()} == pytest.approx(expected)
    assert not log.magnetic
    assert read({"t": "0|1", "HDM": "20|20"}).magnetic


@pytest.mark.parametrize(
    "place",
    [
        {"Lat": "59°12.5'S|59°12.0'S", "Lon": "179°59.5'E|179°59.5'W"},
        {"Lat": "5912.5|5912.0", "NS": "S|S", "Lon": "17959.5|17959.5", "EW": "E|W"},
        {"Широта": "-59,2083333|-59,2", "Долгота": "179,9916667|-179,9916667"},
        {"Position": "59 12.5 S 179 59.5 E|59 12.0 S 179 59.5 W"},
    ],
)
def test_positions_across_the_180th_meridian(read, place):
    channels = read({"t_s": "0|200"} | place).channels
    line = Geodesic.WGS84.Inverse(-59 - 12.5 / 60, 179 + 59.5 / 60, -59.2, -179 - 59.5 / 60)
    run = line["s12"] * np.exp(1j * np.radians((line["azi1"] + line["azi2"]) / 2))
    assert channels["north_m"].values[1] + 1j * channels["east_m"].values[1] == pytest.approx(run, abs=0.05)


@pytest.mark.parametrize(("rate", "speed"), [(1, 1), (60, 1 / KNOT), (np.pi / 180, 3.6)])
def test_the_data_settle_bare_units_and_axes(read, rate, speed):
    track = 5 / np.radians(2) * (np.exp(1j * np.radians(2 * T)) - 1) / 1j
    log = read(
        {"t": T, "HDG": 2 * T, "ROT": [2 * rate] * 61, "Speed": [5 * speed] * 61, "x": track.imag, "y": track.real}
    )
    assert log.channels["rate_deg_s"].values == pytest.approx(2)
    assert log.channels["speed_kn"].values == pytest.approx(5 / KNOT)
    assert log.channels["north_m"].values == pytest.approx(track.real)


def test_channels_keep_their_own_times_and_a_repeated_row_counts_once(read):
    channels = read({"t": "0|0|1|2|2|9", "HDG": "10||11|12|12|19", "Rudder": "|5||||6"}).channels
    assert (channels["heading_deg"].t_s.tolist(), channels["rudder_deg"].t_s.tolist()) == ([0, 1, 2, 9], [0, 9])


@given(st.floats(0.05, 0.7), st.floats(0, 1), st.sampled_from([np.floor, np.round]))
def test_rounded_stamps_give_back_the_sampling_on_both_sides_of_a_gap(read, step, phase, rounding):
    t_s = step * np.append(np.arange(300), np.arange(500, 800))
    heading = read({"t": rounding(t_s + phase), "HDG": 10 + t_s / 10}).channels["heading_deg"]
    assert heading.t_s == pytest.approx(t_s, abs=0.25)


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"t": "0|2|1", "HDG": "10|11|12"}, "line 4, column 't'.*line 3, so time runs backwards"),
        ({"t": "12:00:05|12:00:01", "HDG": "10|11"}, "line 3.*backwards"),
        ({"t": "12:00|12:01", "HDG": "10|11"}, "hours and minutes, or minutes and seconds"),
        ({"t": "5|5", "HDG": "10|11"}, "different times"),
        ({"when": "0|1", "HDG": "10|11"}, "no column of times among 'when', 'HDG'"),
        ({"t": "0|1", "Depth": "10|11"}, "no column of heading"),
        ({"t": "0|1", "HDG": "10|10", "ROT": "0|0"}, "'ROT' has no unit.*rate_deg_min"),
        ({"t": "0|1", "Speed": "10|10"}, "'Speed' has no unit.*stw_kn"),
        ({"t": "0|1", "Rudder": "0.17|0.35"}, "radians"),
        ({"t": "0|1", "Rudder (%)": "10|20"}, "unit that is not known"),
        ({"t": "0|1", "Rudder": "P10|10"}, "line 3.*with its side"),
        ({"t": "0|1", "Rudder": "10|-999"}, "line 3.*too large"),
        ({"t": "0|1|2", "HDG": "10|511|10"}, "line 3.*not a direction"),
        ({"0": "1|2", "10": "11|12"}, "no row that names its 2 columns"),
    ],
)
def test_a_bad_log_is_refused_with_its_line_or_column(read, columns, words):
    with pytest.raises(InputError, match=words):
        read(columns)


def test_the_user_names_or_renames_columns(read):
    table = {"a": "0|1", "Log, knots x": "8|8", "c": "20|20"}
    for columns in ("t_s, SOG, kn, -", ["t", "sog_kn", "-"], "a=t_s,Log, knots x=SOG, kn", "1=t,2=sog"):
        assert {name: each.values[0] for name, each in read(table, columns=columns).channels.items()} == {
            "ground_speed_kn": 8
        }
    for columns, words in {"t,-,-,-": "3 columns", "t,headng,-": "mean 'heading'", "z=t": "no column 'z'"}.items():
        with pytest.raises(InputError, match=words):
            read(table, columns=columns)


def test_the_rudder_sign_is_found_or_given(read):
    turn = {"t": T, "HDG": (T - 10 + 10 * np.exp(-T / 10)).round(1), "Rudder": [-10] * 61}
    found, given, wrong = (read(turn, rudder_positive=side) for side in (None, "Port", "starboard"))
    assert [log.channels["rudder_deg"].values[0] for log in (found, given, wrong)] == [10, 10, -10]
    assert "reversed" in found.warnings[0]
    assert not given.warnings
    assert "against her rudder" in wrong.warnings[0]


@pytest.mark.parametrize("seed", range(5))
def test_weather_helm_on_a_steady_course_shows_no_sign(read, seed):
    noise = np.random.default_rng(seed).normal(size=(2, 600))
    t_s = np.arange(600)
    log = read({"t": t_s, "HDG": 90 + np.sin(t_s / 9) - t_s / 100 + 0.3 * noise[0], "Rudder": 4 + noise[1]})
    assert positive_side(log) is None
    assert not log.warnings


def test_the_sign_is_right_on_every_measured_run_and_never_wrong_on_a_part(data):
    paths = [*data.glob("kvlcc2/*.csv"), *data.glob("oxford/*.csv")]
    assert len(paths) >= 17
    for path in paths:
        log = read_log(path, rudder_positive="starboard")
        assert (positive_side(log), log.warnings) == ("starboard", [])
        assert positive_side(read_log(path, rudder_positive="port")) == "port"
        count = len(log.channels["heading_deg"].t_s)
        for start in range(0, count - count // 4, count // 20 + 1):
            rows = slice(start, start + count // 4)
            part = {name: Channel(each.t_s[rows], each.values[rows]) for name, each in log.channels.items()}
            assert positive_side(replace(log, channels=part)) != "port", (path.name, start)


def test_hsva_as_recorded_agrees_with_its_clean_copy_to_the_last_figure(data):
    log, miss = misses(data, "HSVA")
    last_figure = {"heading_deg": 0.001, "rudder_deg": 0.01, "position_m": 0.02, "rpm": 0.1}
    last_figure |= {"surge_ms": 0.001, "sway_ms": 0.001, "yaw_rate_deg_s": 0.0001}
    assert {name: miss[name] for name in last_figure if miss[name] > last_figure[name]} == {}
    assert "reversed" in log.warnings[0]


def test_marin_as_recorded_agrees_with_its_clean_copy_within_its_three_figures(data):
    log, miss = misses(data, "MARIN")
    last_figure = {"heading_deg": 0.1, "rudder_deg": 0.1, "position_m": 10}
    assert {name: miss[name] for name in last_figure if miss[name] > last_figure[name]} == {}
    assert np.ptp(np.diff(log.channels["heading_deg"].t_s)) < 1e-9


@pytest.mark.parametrize("last", ["13:00:01 am", "13:00:01+99:00"])
def test_a_time_that_no_clock_shows_is_refused(read, last):
    with pytest.raises(InputError, match="is not a time"):
        read({"time": f"12:59:59|13:00:00 pm|{last}", "heading_deg": [10, 11, 12]})
