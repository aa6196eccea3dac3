"""The parts that work a line at a time: the scanner, the clock and the decoding."""

from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pynmea2 import NMEASentence

from tests.support.nmea import STAMPS, sentence, tagged
from wheelover.formats.nmea.clock import Clock
from wheelover.formats.nmea.readings import DECODERS, QUANTITIES, decode
from wheelover.formats.nmea.scanner import Scanner, checksum

HEADING = sentence("HEHDT,12.5,T")


def readings(body):
    (found,) = Scanner().scan(sentence(body))
    return {f"{quantity} {part}".strip(): values for quantity, part, values in decode(found)}


@pytest.mark.parametrize(
    ("body", "wanted"),
    [
        ("INTHS,77.5,A", {"heading": (77.5,)}),
        ("HCHDG,100,2,W,5,E", {"magnetic heading": (98,), "variation": (5,)}),
        ("VWVHW,10,T,14,M,,N,18.52,K", {"heading": (10,), "magnetic heading": (14,), "water speed": (10,)}),
        ("RAOSD,35,A,36,P,18.52,P,,,K", {"heading": (35,), "course": (36,), "ground speed": (10,)}),
        ("RAOSD,35,V,36,W,9,W,,,N", {"water speed": (9,)}),
        ("TIROT,-30,A", {"rate": (-0.5,)}),
        ("AGRSA,5,V,-7,A", {"rudder port": (-7,)}),
        ("ERRPM,S,1,90,-40,A", {"shaft 1": (90, -40)}),
        ("ERRPM,E,2,-600,,A", {"engine 2": (-600, 100)}),
        ("GNGNS,120000,3330.0,S,07045.0,W,NA,9,1,0,0,,", {"position": (-33.5, -70.75)}),
        ("GPVTG,54,50,5.5,10.2", {"course": (54,), "ground speed": (5.5,)}),
        ("GPVTG,,T,50,M,,N,,K", {"magnetic course": (50,)}),
        ("VDVBW,4,-3,A,9,9,V", {"water speed": (5,), "water velocity": (4, -3)}),
        ("VDVBW,,,V,8,,A", {"ground speed": (8,)}),
        ("WIMWV,30,R,18.52,M,A", {"apparent wind": (30, 36)}),
        ("WIVWT,30,L,,N,,M,18.52,K", {"theoretical wind": (-30, 10)}),
        ("WIMWD,,T,200,M,12,N,,M", {"magnetic wind": (200, 12)}),
        ("WIMDA,,I,,B,,C,,C,,,,C,270,T,275,M,20,N,10.3,M", {"wind": (270, 20)}),
    ],
)
def test_each_sentence_gives_its_readings(body, wanted):
    assert readings(body) == {name: pytest.approx(values) for name, values in wanted.items()}


@pytest.mark.parametrize(
    "body",
    [
        *("HEHDT,,T", "INTHS,77,V", "TIROT,3,V", "ERRPM,S,1,90,,V", "WIMWV,30,R,9,N,V", "GPVTG,1,T,,M,2,N,,K,N"),
        *("GPRMC,120000,V,1000,N,01000,E,1,2,010120,,", "GPGGA,120000,1000,N,01000,E,0", "GPGLL,1000,N,01000,E,,V"),
        *("GNGNS,120000,1000,N,01000,E,NN", "PGRMC,120000,A,1000,N,01000,E,1,2,010120,,"),
    ],
)
def test_empty_void_and_proprietary_sentences_give_nothing(body):
    assert readings(body) == {}


@pytest.mark.parametrize("body", ["HEHDT,nan,T", "HEHDT,361,T", "GPGLL,1075,N,01000,E", "WIMWV,30,R,9,,A"])
def test_impossible_fields_are_refused(body):
    with pytest.raises(ValueError):
        readings(body)


@given(
    st.sampled_from([*DECODERS, "ZDA"]),
    st.lists(st.sampled_from([*"ANESWTRV01", "", "inf", "-5", "1e400", "120000", "9" * 30, "1030.5"]), min_size=1),
)
def test_any_fields_give_finite_readings_or_a_value_error(kind, fields):
    (found,) = Scanner().scan(sentence(f"II{kind},{','.join(fields)}"))
    Clock().read(found)
    try:
        decoded = decode(found)
    except ValueError:
        return
    for quantity, _, values in decoded:
        assert len(values) == len(QUANTITIES[quantity])
        assert all(abs(value) <= 50_000 for value in values)


@given(st.text(st.characters(max_codepoint=255), max_size=40), st.integers(1, 9))
def test_checksums_agree_with_pynmea2_at_any_length(text, repeats):
    assert checksum(text * repeats) == NMEASentence.checksum(text * repeats)


@given(st.integers(7, 12), st.sampled_from("0123456789.,TX-"))
def test_any_changed_character_fails_the_checksum(place, character):
    line = HEADING[:place] + character + HEADING[place + 1 :]
    scanner = Scanner()
    assert (len(scanner.scan(line)), scanner.bad_checksums.count) == ((1, 0) if line == HEADING else (0, 1))


@given(st.text(st.characters(exclude_characters="$!\\")))
def test_no_prefix_hides_a_sentence(prefix):
    assert [found.fields for found in Scanner().scan(prefix + HEADING)] == [["HEHDT", "12.5", "T"]]


@given(
    st.sampled_from([name for name in STAMPS if name != "none"]),
    st.datetimes(datetime(1990, 1, 1), datetime(2100, 1, 1), timezones=st.just(UTC)),
    st.booleans(),
)
def test_every_stamp_reads_back(style, at, checked):
    line = HEADING if checked or style == "suffix" else HEADING[:-3]
    (found,) = Scanner().scan(STAMPS[style](line, at))
    wanted_s = at.timestamp() if found.stamp.dated else at.timestamp() % 86_400
    assert found.stamp.t_s == pytest.approx(wanted_s, rel=0, abs=0.5 if style == "tag" else 0.006)
    assert found.fields == ["HEHDT", "12.5", "T"]


def test_run_together_cut_short_and_badly_tagged_lines():
    scanner = Scanner()
    assert len(scanner.scan(HEADING + HEADING)) == 2
    assert scanner.scan("$HEHDT,1") == []
    assert scanner.scan(tagged("c:1700000000", HEADING).replace("17", "18")) == []
    assert (scanner.cut_short.first_line, scanner.bad_checksums.first_line) == (2, 3)


def test_a_date_that_changes_late_is_no_step_in_time():
    scanner, clock, times = Scanner(), Clock(), []
    for time, day in (("235959", 1), ("000000", 1), ("000001", 2), ("000002", 2)):
        clock.read(*scanner.scan(sentence(f"GPZDA,{time},{day},3,2024,,")))
        times.append(clock.now_s - datetime(2024, 3, 2, tzinfo=UTC).timestamp())
    assert times == [-1, 0, 1, 2]


def test_shore_traffic_takes_the_time_of_the_stamp_before_it(data):
    scanner, clock, compared = Scanner(), Clock(), 0
    for line in (data / "nmea" / "danish-shore-ais.nmea").read_text().splitlines():
        for found in scanner.scan(line):
            clock.read(found)
            if line.startswith("$PGHP"):
                *parts, millisecond = map(int, line.split(",")[2:9])
                wanted_s = datetime(*parts, tzinfo=UTC).timestamp() + millisecond / 1000
            elif not found.stamp:
                assert clock.now_s == pytest.approx(wanted_s, rel=0, abs=1e-4)
                compared += 1
    assert compared > 4400
