"""Whole NMEA files: synthetic ones against their truth, and real ones against pynmea2."""

from datetime import timedelta

import numpy as np
import pynmea2
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st

from tests.support.nmea import BRIDGE, STAMPS, START, nmea_lines, sentence, tagged, weaving_track
from tests.support.reference import KNOT
from wheelover.errors import InputError
from wheelover.formats.nmea import scanner
from wheelover.formats.nmea.reader import looks_like_nmea, read_nmea_log

TRACK = weaving_track()
BEFORE_MIDNIGHT = START.replace(hour=23, minute=59)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("nmea") / "log.nmea"

    def read(lines, encoding="utf-8", end="\n"):
        path.write_bytes(end.join(lines).encode(encoding))
        return read_nmea_log(path)

    return read


def steady(*bodies, seconds=5):
    return [f"12:00:{second:02d} {sentence(body)}" for second in range(seconds) for body in bodies]


def miss(log, name, track=TRACK):
    channel = log.channels[name]
    return np.abs(channel.values - np.interp(channel.t_s, track.t_s, track.columns()[name])).max()


def said(log):
    return "\n".join(log.understood + log.warnings)


@pytest.mark.parametrize("stamp", [name for name in STAMPS if name != "none"])
def test_a_stamped_log_gives_the_truth_across_midnight_north_and_the_date_line(read, stamp):
    log = read(nmea_lines(TRACK, stamp=stamp, start=BEFORE_MIDNIGHT, origin=(-40, 179.9995)))
    for name in TRACK.columns().keys() - {"t_s"}:
        assert log.channels[name].t_s == pytest.approx(TRACK.t_s, abs=1e-3)
        assert miss(log, name) < 0.051
    assert not log.warnings and not log.magnetic


@pytest.mark.parametrize("clock", ["GPRMC", "GNGGA", "GNGNS", "LCGLL", "GPZDA"])
def test_sentences_with_no_time_take_it_from_those_around_them(read, clock):
    log = read(nmea_lines(TRACK, (clock, "HEHDT", "AGRSA", "VWVHW"), start=BEFORE_MIDNIGHT))
    first_s = 0 if clock == "GPZDA" else 0.25
    assert log.channels["heading_deg"].t_s == pytest.approx(TRACK.t_s + first_s)
    assert log.channels["rudder_deg"].t_s == pytest.approx(TRACK.t_s + first_s + 0.25)


def test_readings_that_share_a_whole_second_stamp_are_spread_through_it(read):
    track = weaving_track(20, 0.25)
    lines = [f"12:00:{int(t_s):02d} {line}" for t_s, line in zip(track.t_s, nmea_lines(track, ["HEHDT"]), strict=True)]
    assert read(lines).channels["heading_deg"].t_s == pytest.approx(track.t_s)


def test_a_second_receiver_and_compass_are_named_and_never_mixed_in(read):
    other = weaving_track()
    other.heading_deg[:] += 3
    second = nmea_lines(other, ["GNGGA", "INHDT"], start=START - timedelta(seconds=18), origin=(57.501, 11.5))
    log = read(line for pair in zip(nmea_lines(TRACK, ["GPRMC", "HEHDT"]), second, strict=True) for line in pair)
    assert log.channels["heading_deg"].values == pytest.approx(TRACK.heading_deg, abs=0.006)
    assert miss(log, "north_m") < 0.05
    assert "Not used: INHDT" in said(log) and "Not used: GNGGA" in said(log)


def test_tag_blocks_tell_apart_instruments_with_one_talker(read):
    lines = [
        tagged(f"s:{name},c:{1_700_000_000 + second}", sentence(f"HEHDT,{heading},T"))
        for second in range(9)
        for name, heading in (("one", 10), ("two", 12))
    ]
    assert list(read(lines).channels["heading_deg"].values) == [10] * 9


def test_a_compass_that_lasts_beats_a_gyro_that_stops(read):
    lines = list(nmea_lines(weaving_track(600), ("GPRMC", "HEHDT", "HCHDG")))
    log = read(line for place, line in enumerate(lines) if place < 300 or "HDT" not in line)
    assert "Heading: HCHDG" in said(log) and len(log.channels["heading_deg"].t_s) == 600


@pytest.mark.parametrize(
    ("addresses", "magnetic"), [(["HCHDG"], False), (["HCHDM", "GPRMC"], False), (["HCHDM", "GPGGA"], True)]
)
def test_magnetic_headings_are_made_true_or_marked(read, addresses, magnetic):
    log = read(nmea_lines(TRACK, addresses, "iso", variation_deg=-7.5))
    assert log.magnetic == magnetic
    assert log.channels["heading_deg"].values == pytest.approx(TRACK.heading_deg + 7.5 * magnetic, abs=0.006)


def test_ground_speed_is_never_water_speed(read):
    assert set(read(steady("GPVTG,10,T,,M,9,N,,K")).channels) == {"ground_speed_kn", "course_deg"}
    log = read(steady("HEHDT,90,T", "VDVBW,4,3,A,6,-6,A"))
    wanted = {"speed_kn": 5, "surge_ms": 4 * KNOT, "sway_ms": 3 * KNOT, "ground_speed_kn": 72**0.5, "course_deg": 45}
    assert {name: log.channels[name].values[0] for name in wanted} == pytest.approx(wanted)


def test_twins_are_averaged_and_shafts_preferred(read):
    log = read(steady("AGRSA,10,A,12,A", "ERRPM,E,1,700,,A", "ERRPM,S,1,100,,A", "ERRPM,S,2,104,,A"))
    assert (set(log.channels["rudder_deg"].values), set(log.channels["rpm"].values), log.warnings) == ({11}, {102}, [])
    split = read(steady("AGRSA,-20,A,20,A", "ERRPM,S,1,100,50,A", "ERRPM,S,2,100,-50,A"))
    assert "40° apart" in said(split) and "100 % apart" in said(split)
    assert (set(split.channels["starboard_rpm"].values), set(split.channels["port_rpm"].values)) == ({100}, {-100})


@pytest.mark.parametrize(
    "bodies",
    [
        ("WIMWV,45,R,14.142,N,A", "HEHDT,270,T", "GPVTG,270,T,,M,10,N,,K", "VWVHW,,,,,3,N,,"),
        ("WIVWR,45,R,14.142,N,,,,", "VWVHW,270,T,,,10,N,,"),
        ("WIMWV,90,T,10,N,A", "HEHDT,270,T"),
        ("WIMWD,,T,350,M,10,N,,M", "HCHDG,1,,,10,E"),
    ],
)
def test_ten_knots_from_the_north_however_it_is_given(read, bodies):
    log = read(steady(*bodies))
    wind = log.channels["wind_speed_kn"].values * np.exp(1j * np.radians(log.channels["wind_from_deg"].values))
    assert wind == pytest.approx([10] * 5, abs=0.001)


@pytest.mark.parametrize("rest", [("HEHDT,270,T",), ("HCHDM,270,M", "GPVTG,270,T,,M,10,N,,K")])
def test_apparent_wind_is_left_out_without_a_true_heading_and_a_speed(read, rest):
    log = read(steady("WIMWV,45,R,14,N,A", *rest))
    assert "wind_from_deg" not in log.channels and "wind was left out" in said(log)


@given(st.sets(st.integers(0, 179), min_size=1, max_size=40))
def test_bad_checksums_are_counted_and_cost_only_their_own_sentences(read, spoiled):
    lines = list(nmea_lines(weaving_track(30), stamp="epoch"))
    log = read(line.replace(",", ",1", 1) if place in spoiled else line for place, line in enumerate(lines))
    assert f"bad checksums, skipped: {len(spoiled)} (" in said(log) and f"line {min(spoiled) + 1})" in said(log)
    assert len(log.channels["heading_deg"].t_s) == 30 - sum(place % len(BRIDGE) == 1 for place in spoiled)


def test_nothing_is_placed_in_a_break_but_a_lost_fix_is_bridged(read):
    lines = list(nmea_lines(TRACK))
    broken = read(lines[: 6 * 30] + lines[6 * 90 :])
    assert not any(30 < t_s < 90 for t_s in broken.channels["heading_deg"].t_s)
    assert "The longest is 61 s, before line 181" in said(broken)
    void = sentence("GPRMC,000000,V,,,,,,,060180,,,N")
    lost = read(void if "RMC" in line and 180 <= place < 540 else line for place, line in enumerate(lines))
    assert lost.channels["heading_deg"].t_s == pytest.approx(TRACK.t_s + 1 / 6)
    assert len(lost.channels["north_m"].t_s) == 60


@pytest.mark.parametrize(("encoding", "end"), [("utf-16", "\r\n"), ("utf-8-sig", "\r"), ("cp1251", "\n\n")])
def test_any_encoding_title_or_line_end_and_no_checksums(read, encoding, end):
    lines = ["Журнал, 12:30:00", "x" * 300_000 * (encoding == "cp1251"), *(line[:-3] for line in nmea_lines(TRACK))]
    assert looks_like_nmea(end.join(lines).encode(encoding))
    log, clean = read(lines, encoding, end), read(nmea_lines(TRACK))
    for name, channel in clean.channels.items():
        assert np.array_equal([channel.t_s, channel.values], [log.channels[name].t_s, log.channels[name].values])


def test_a_table_is_not_nmea():
    assert not looks_like_nmea(b"From $HEHDT, at 1 Hz\nt,heading\n0,1\n1,2\n2,3\n")
    assert not looks_like_nmea(b"")


@pytest.mark.parametrize("stamp", ["none", "clock", "tag"])
def test_time_running_backwards_is_named_by_line(read, stamp):
    lines = list(nmea_lines(TRACK, stamp=stamp))
    with pytest.raises(InputError, match=r"log.nmea, line 721: time runs backwards by 119 s.*Split"):
        read(lines + lines)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([], "no NMEA 0183 sentences"),
        (list(nmea_lines(TRACK, ["HEHDT", "AGRSA"])), "no sentence has a time.*Record RMC"),
        (steady("HEHDT,1,T", seconds=1) * 3, "time never changes"),
        (["$HEHDT,1,T*00"] * 3, r"bad checksums, skipped: 3 \(first on line 1"),
        ([tagged(f"s:{number}", sentence("HEHDT,1,T")) for number in range(1001)], "line 1001: there are more than"),
    ],
)
def test_unusable_logs_are_refused_with_the_cause(read, lines, words):
    with pytest.raises(InputError, match=words):
        read(lines)


def test_missing_and_oversized_files_are_refused(read, tmp_path, monkeypatch):
    with pytest.raises(InputError, match="Cannot read"):
        read_nmea_log(tmp_path / "absent.nmea")
    monkeypatch.setattr(scanner, "MAX_FILE_BYTES", 100)
    with pytest.raises(InputError, match="larger than the limit"):
        read(nmea_lines(TRACK))


def parsed(path, address):
    lines = path.read_text().splitlines()
    return [pynmea2.parse(line[line.index("$") :], check=True) for line in lines if f"${address}," in line]


@pytest.mark.parametrize(
    ("file", "name", "address", "field", "scale"),
    [
        ("hakefjord", "heading_deg", "IIHDG", "heading", 1),
        ("hakefjord", "speed_kn", "IIVHW", "water_speed_knots", 1),
        ("research-ship-timestamped", "heading_deg", "INHDT", "heading", 1),
        ("research-ship-timestamped", "ground_speed_kn", "INRMC", "spd_over_grnd", 1),
        ("research-ship-timestamped", "course_deg", "INRMC", "true_course", 1),
        ("twin-engine-alongside", "rudder_deg", "YDRSA", "rsa_starboard", 1),
        ("twin-engine-alongside", "rate_deg_s", "YDROT", "rate_of_turn", 1 / 60),
    ],
)
def test_real_readings_agree_with_pynmea2(data, file, name, address, field, scale):
    path = data / "nmea" / f"{file}.nmea"
    wanted = np.array([float(getattr(each, field)) * scale for each in parsed(path, address)])
    assert np.abs((read_nmea_log(path).channels[name].values - wanted + 180) % 360 - 180).max() < 1e-9


@pytest.mark.parametrize(("file", "address"), [("hakefjord", "GPRMC"), ("research-ship-timestamped", "INRMC")])
def test_real_fixes_agree_with_pynmea2_and_geodesics(data, file, address):
    path = data / "nmea" / f"{file}.nmea"
    fixes = [fix for fix in parsed(path, address) if file != "hakefjord" or len(fix.data) == 11]
    north, east = (read_nmea_log(path).channels[name] for name in ("north_m", "east_m"))
    assert north.t_s - north.t_s[0] == pytest.approx(
        [(fix.datetime - fixes[0].datetime).total_seconds() for fix in fixes], abs=1e-3
    )
    line = Geodesic.WGS84.Inverse(fixes[0].latitude, fixes[0].longitude, fixes[-1].latitude, fixes[-1].longitude)
    wanted = line["s12"] * np.exp(1j * np.radians((line["azi1"] + line["azi2"]) / 2))
    assert abs(north.values[-1] + 1j * east.values[-1] - wanted) < 0.5


def test_the_real_twin_is_magnetic_and_the_shore_station_is_no_ship(data):
    twin = read_nmea_log(data / "nmea" / "twin-engine-alongside.nmea")
    assert twin.magnetic and "the mean of engines 0 and 1" in said(twin) and "speed_kn" not in twin.channels
    with pytest.raises(InputError, match=r"no usable reading of own ship.*VDM"):
        read_nmea_log(data / "nmea" / "danish-shore-ais.nmea")
    assert all(looks_like_nmea(path.read_bytes()[:65_536]) for path in (data / "nmea").glob("*.nmea"))
