"""Feeds with the flaws of real ones. The closest approaches are those that the feeds were made with."""

import pyais
import pytest

import wheelover
from tests.support.feeds import encounter, false_calms, report, rmc, verdict
from tests.support.nmea import sentence
from wheelover.formats.nmea.tracker import TrafficTracker

CALM = "Nothing is dangerous"


@pytest.fixture
def avoid(run, data):
    def ask(name, *more):
        option = "--situation" if name.endswith(".json") else "--nmea"
        file = data.parent / "cases" / "traffic" / (name if "." in name else f"{name}.nmea")
        return run(f"avoid oxford --cpa 0.5nm {' '.join(more)} {option}", file)

    return ask


COLLISIONS = [
    "sound-crossing",
    "factory-mmsi",
    "class-b-odd-mmsi",
    "one-base-station-report",
    "receiver-fails-over",
    "last-fix-at-zero",
    "two-dates",
    "stale-own-course",
    "radar-relative-with-hdg",
    "two-radars",
    "radar-tll",
    "radar-ttd",
    "target-once-as-vdo",
    "target-jumps",
    "leg-data-speed.json",
    "delayed-start.json",
]


@pytest.mark.parametrize(
    ("name", "cpa_m"),
    [*((each, 0) for each in COLLISIONS), ("tug-and-tow", 722), ("late-report", 982), ("coarse-over-fine", 1030)],
)
def test_a_flawed_feed_gives_the_true_closest_approach_and_no_doubt(avoid, name, cpa_m):
    plan = avoid(name, "--json").json
    assert min(each["cpa_before_m"] for each in plan["targets"]) == pytest.approx(cpa_m, abs=20)
    assert (plan["doubts"], len(plan["targets"])) == ([], 2 if name in ("two-radars", "tug-and-tow") else 1)


@pytest.mark.parametrize(
    ("name", "words", "calm"),
    [
        ("radar-relative-no-heading", "one target could not be placed", False),
        ("target-without-position", "one target could not be placed", False),
        ("man-overboard-beacon", "DISTRESS BEACON: man overboard, MMSI 972900101, bearing 356°, 1.67 nm", False),
        ("fix-inoperative", "not a live fix", False),
        ("target-without-course", "No course over the ground", False),
        ("target-turning", "she is turning", True),
        ("simulated-fix", "fix is simulated", False),
        ("local-datum", "datum 999", False),
        ("last-fix-at-zero", "1 jumps", False),
        ("target-jumps", "1 jumps", False),
        ("not-under-command", "give way (rule 18)", False),
        ("at-anchor", "at anchor  give way", False),
        ("fog.json", "give way (rule 19)", False),
    ],
)
def test_what_is_not_known_is_said(avoid, name, words, calm):
    said = avoid(name).out
    assert (words in said, CALM in said, "stand on" in said) == (True, calm, False)


@pytest.mark.parametrize(("name", "range_m"), [("grouped-tag-blocks", 7283), ("antenna-place-unknown", 2225)])
def test_her_size_moves_her_to_midships_only_if_the_antennas_place_is_known(avoid, name, range_m):
    (target,) = avoid(name, "--json").json["targets"]
    assert (target["range_m"], (target["bearing_deg"] + 180) % 360) == pytest.approx((range_m, 180), abs=1)
    assert target["length_m"]


def test_a_damaged_feed_never_hides_a_danger():
    assert false_calms([*range(150), 1549, 4688]) == []


@pytest.mark.parametrize(("miss_m", "dangerous"), [(850, True), (1000, False)])
def test_a_sound_feed_gives_no_doubt(miss_m, dangerous):
    assert [verdict(encounter(seed, miss_m=miss_m)) for seed in range(10)] == [(dangerous, [])] * 10


def test_real_logs_give_no_doubt(data):
    for name in ("hakefjord", "research-ship-timestamped", "twin-engine-alongside"):
        assert wheelover.read_traffic(data / "nmea" / f"{name}.nmea").picture.doubts(926) == []


def seen_in(lines):
    tracker = TrafficTracker()
    for line in lines:
        tracker.feed(line)
    return tracker.situation()


def test_a_stale_target_is_a_doubt_only_if_she_could_come_near():
    for east_m, doubts in ((0, ["one target is stale"]), (9000, [])):
        seen = seen_in([rmc(0, 0j, 0, 10), report(0, 9000 + 1j * east_m, 180, 10), rmc(300, 1543 + 0j, 0, 10)])
        assert (seen.targets, seen.dropped, seen.picture.doubts(926)) == ([], {"stale": 1}, doubts)


def test_two_ships_on_one_number_are_two_targets():
    lines = []
    for t in range(0, 60, 10):
        lines += [
            rmc(t, 5.14 * t + 0j, 0, 10),
            report(t, 9000 - 5.14 * t + 0j, 180, 10),
            report(t, 7000j + 5.14j * t, 90, 10),
        ]
    assert sorted(round(each.course_deg) for each in seen_in(lines).targets) == [90, 180]


def test_a_ttd_in_two_parts_is_joined():
    parts = [
        sentence(f"RATTD,02,0{number},3,{payload},0", "!") for number, payload in ((1, "01001pL8"), (2, "wwP6@00"))
    ]
    (target,) = seen_in([rmc(0, 0j, 0, 10), *parts]).targets
    assert (target.range_m, target.course_deg, target.speed_kn) == pytest.approx((4 * 1852, 180, 12), abs=0.01)


@pytest.mark.parametrize(
    ("name", "words"), [("target-without-position", "placed"), ("man-overboard-beacon", "972900101")]
)
def test_a_saved_plan_keeps_its_doubts(avoid, run, name, words):
    avoid(name, "--save doubtful")
    again = run("plans rerun doubtful").out
    assert (words in again.splitlines()[1].partition("No target")[0], CALM in again) == (True, False)


def test_a_ttd_may_hold_structures_that_give_only_a_cpa():
    (target,) = seen_in([rmc(0, 0j, 0, 10), sentence("RATTD,01,01,,@@0000001001pL8wwP6@00@@00000,0", "!")]).targets
    assert target.range_m == pytest.approx(4 * 1852, abs=0.01)


def test_two_radars_targets_have_two_names(avoid):
    assert len({each["name"] for each in avoid("two-radars", "--json").json["targets"]}) == 2


def test_a_ship_heard_only_by_name_is_a_doubt_if_no_ship_at_all_is_placed():
    said = {"type": 24, "partno": 0, "mmsi": 211000009, "shipname": "AURORA"}
    lines = [rmc(0, 0j, 0, 10), *pyais.encode_dict(said, talker_id="AI", sentence_type="VDM")]
    alone, among = seen_in(lines), seen_in([*lines, report(0, 9000j, 0, 10)])
    assert (alone.picture.doubts(926), among.picture.doubts(926)) == (["one target could not be placed"], [])
    assert among.dropped == {"heard only by name": 1}
