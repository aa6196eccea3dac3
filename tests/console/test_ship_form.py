"""A pilot card typed into the ship's form."""

import re
import tomllib

import pytest

from tests.support.data import ROOT
from wheelover.ship.reading import bundled_ships, parse_ship, ship_text, starting_file

CARD = (ROOT / "examples" / "pilot-card.toml").read_text("utf-8")
BARE = 'format = 1\nname = "Tern"\nlength_m = 120\n'


@pytest.fixture
def edit(client):
    def post(text, values=None, **more):
        return client.post("/api/ships/particulars", json={"ship": text, "values": values or {}, **more}).json()

    return post


def comments(text):
    return [line[line.index("#") :] for line in text.splitlines() if "#" in line]


def test_the_example_card_can_be_typed_whole_into_a_new_ship(edit):
    text = edit(BARE, new_condition="ballast")["text"]
    for condition in ("loaded", "ballast"):
        shown = edit(CARD, condition=condition)["values"]
        typed = {name: value for name, value in shown.items() if value and name not in ("draught_m", "trim_m")}
        text = edit(text, typed, condition=condition)["text"]
    assert parse_ship(text).model_dump() == parse_ship(CARD).model_dump()


@pytest.mark.parametrize("name", bundled_ships())
def test_what_the_form_shows_reads_back_as_the_same_ship(edit, name):
    shown = edit(ship_text(name))["values"]
    typed = {box: value for box, value in shown.items() if value}
    before, after = parse_ship(ship_text(name)), parse_ship(edit(ship_text(name), typed)["text"])
    assert after.model_dump(exclude={"assumed"}) == before.model_dump(exclude={"assumed"})


def test_distances_and_times_are_taken_in_a_posters_units(edit):
    typed = {
        "draught_forward_m": "4,5",
        "draught_aft_m": "20ft",
        "crash_stop.speed_kn": "14",
        "crash_stop.distance_m": "1.25 nm",
        "crash_stop.head_reach_m": "11 cables",
        "crash_stop.time_s": "9:30",
        "turning_circle.port.speed_kn": "14",
        "turning_circle.port.advance_m": "3.2cbl",
        "zigzag.20.port.speed_kn": "14",
        "zigzag.20.port.overshoots_deg": "12.5, 14",
        "thruster_turn.bow.time_90_s": "4.5 min",
    }
    assert tomllib.loads(edit(BARE, typed)["text"])["conditions"]["loaded"] == {
        "draught_m": 5.298,
        "trim_m": 1.596,
        "crash_stop": {"speed_kn": 14, "distance_m": 2315, "head_reach_m": 2037.2, "time_s": 570},
        "turning_circle": [{"rudder_deg": -35, "speed_kn": 14, "advance_m": 592.64}],
        "zigzag": [{"rudder_deg": -20, "speed_kn": 14, "overshoots_deg": [12.5, 14]}],
        "thruster_turn": [{"position": "bow", "time_90_s": 270}],
    }


def test_a_record_waits_until_it_is_whole(edit):
    answer = edit(BARE, {"coast_down.speed_kn": "14", "breadth_m": "20"})
    assert answer["unfinished"] == {"coast_down": "Not in her file yet. It still needs: down to; track reach or time."}
    assert tomllib.loads(answer["text"]) == tomllib.loads(BARE) | {"breadth_m": 20}


@pytest.mark.parametrize("text", [CARD, starting_file()], ids=["example", "starting"])
def test_comments_stay_in_order_as_records_come_and_go(edit, text):
    shown = edit(text)["values"]
    cleared = {name: "" for name in shown if name.startswith(("telegraph.half ahead.", "turning_circle.starboard."))}
    added = {"thrusters.bow.1.power_kw": "800", "zigzag.10.port.speed_kn": "14", "zigzag.10.port.overshoots_deg": "7"}
    changed = edit(text, cleared | added | {"card.minimum_rpm": "30"}, new_condition="part laden")["text"]
    changed = edit(changed, {"telegraph.full ahead.speed_kn.part laden": "11.5", "draught_aft_m": "9"})["text"]
    ship = parse_ship(changed)
    assert list(ship.conditions) == ["loaded", "ballast", "part laden"]
    assert [each.order for each in ship.telegraph[:3]] == ["full sea speed", "full ahead", "slow ahead"]
    assert ship.telegraph[1].speed_kn["part laden"] == 11.5
    assert all(each.rudder_deg < 0 for each in ship.loading().condition.turning_circle)
    assert comments(changed) == comments(text)
    remarked = [line.split("=")[0] for line in text.splitlines() if re.match("[a-z].*#", line)]
    assert [line.split("=")[0] for line in changed.splitlines() if re.match("[a-z].*#", line)] == remarked


def test_a_comment_outlives_the_table_above_it(edit):
    text = f"{BARE}\n[conditions.loaded.crash_stop]\nspeed_kn = 12\ntime_s = 300\n\n# Renewed in dock.\n[rudder]\n"
    text = 'assumed = ["conditions.loaded.crash_stop"]\n' + text
    changed = edit(text, {"crash_stop.speed_kn": "", "crash_stop.time_s": ""})["text"]
    assert parse_ship(changed).loading().condition.crash_stop is None
    assert "# Renewed in dock." in changed


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("turning_circle.port.advance_m", "3.1", "no unit"),
        ("turning_circle.port.advance_m", "590nm", "at most"),
        ("crash_stop.time_s", "9:75", "not a number"),
        ("telegraph.half ahead.speed_kn.ballast", "900", "at most"),
        ("draught_aft_m", "-2", "more than 0"),
        ("card.critical_rpm", "1 2 3", "at most 2"),
        ("type", "tankr", "tanker"),
    ],
)
def test_a_bad_box_is_blamed_among_good_ones(edit, name, text, words):
    refusal = edit(CARD, {"power_kw": "9000", "turning_circle.port.speed_kn": "13", name: text})
    assert refusal["field"] == name and words in refusal["error"]


def test_a_loading_is_not_added_twice_and_an_unknown_box_is_refused(edit):
    assert edit(CARD, new_condition="Ballast")["field"] == "new_condition"
    assert "crash_stop.time_s" in edit(CARD, {"crash_stop.tme_s": "1"})["error"]


def test_the_starting_file_is_valid_with_every_example_line_put_to_use():
    ship = parse_ship(re.sub(r"(?m)^# (?=\[|\w+ = )", "", starting_file()))
    assert ship.loading().condition.has_figures and ship.thrusters and ship.propeller.diameter_m is None


def test_a_new_value_does_not_go_under_the_comment_that_heads_the_next_table(edit):
    text = f"{BARE}\n# Her helm.\n[rudder]\nmax_deg = 35\n\n# From the yard.\n# Not checked.\n[propeller]\nblades = 4\n"
    written = edit(text, {"rudder.area_m2": "14", "rudder.rate_deg_s": "3", "breadth_m": "20"})["text"]
    assert "\n\n# From the yard.\n# Not checked.\n[propeller]" in written
    assert "\n\n# Her helm.\n[rudder]\nmax_deg = 35\n" in written
    assert parse_ship(written).rudder.area_m2 == 14


def test_heights_and_blind_zones_are_kept_for_each_loading(edit):
    text = edit(CARD, {"card.propeller_immersion_m": "-0,4", "card.blind_ahead_m": "310"}, condition="ballast")["text"]
    text = edit(text, {"card.propeller_immersion_m": "6.1"}, condition="loaded")["text"]
    card = parse_ship(text).card
    assert (card.propeller_immersion_m, card.blind_ahead_m["ballast"]) == ({"loaded": 6.1, "ballast": -0.4}, 310)
    assert edit(text, condition="ballast")["values"]["card.propeller_immersion_m"] == "-0.4"
