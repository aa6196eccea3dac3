import json
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wheelover import Archive, InputError, Target
from wheelover.formats.plans import archive as store
from wheelover.formats.plans.saved_plan import parse_plan
from wheelover.formats.quantities import parse_target, target_text

# Saved by the first release. Never write it again: every later release must open it as it is.
SAMPLE = (Path(__file__).parent / "format-1.json").read_bytes()
TURN = "turn oxford --from 30 --to 90 --speed 21 --distance 2nm --current 120/1,5 --no-corridor"


def edited(**changes):
    return json.dumps(json.loads(SAMPLE) | changes).encode()


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path / "home" / "plans")


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_a_file_of_format_1_opens_and_plans(archive, encoding):
    saved = archive.open(archive.take_in(SAMPLE.decode().replace("\n", "\r\n").encode(encoding)))
    plan = saved.rerun()
    assert (saved.name, plan.targets[0].name, plan.current.drift_kn) == ("Crossing off Ærø", "M/V Ægir", 0.5)
    assert plan.targets[0].cpa_before_m < 1852 <= plan.targets[0].cpa_m


@pytest.mark.parametrize(
    "line",
    [
        TURN,
        "avoid oxford --course 0 --speed 15 --cpa 1nm --target 045/5nm/270/15/Anna --order-doubt 5 --members 20",
        "stop uelen --track 0 --speed 15 --distance 2nm --steer track --current 070/1 --no-corridor",
        "turn oxford --from 30 --to 90 --speed 21 --distance 50m --no-corridor",
    ],
)
def test_a_rerun_prints_what_the_command_did(run, line):
    first, again = run(line, "--json", "--save", "My plan"), run("plans rerun --json", "my PLAN")
    assert (again.code, again.json) == (first.code, first.json)


def test_traffic_from_a_file_is_saved_in_full(run, data):
    for number, source in enumerate(
        [
            ["--situation", sorted((data / "encounters" / "dnv").glob("*.json"))[10]],
            ["--nmea", data / "nmea" / "hakefjord.nmea", "--at", "09:30"],
        ]
    ):
        first = run(f"avoid oxford --cpa 2cbl --current 100/1 --no-corridor --json --save {number}", *source).json
        again = run(f"plans rerun {number} --json").json
        assert first["targets"]
        assert all(again[key] == first[key] for key in ("targets", "orders", "track"))


def test_a_file_with_no_traffic_is_saved_too(run):
    own = {"initial": {"position": {"lat": 58, "lon": 10}, "sog": 12, "cog": 0}}
    Path("alone.json").write_text(json.dumps({"ownShip": own, "targetShips": []}))
    assert run("avoid oxford --cpa 1nm --situation alone.json --no-corridor --save alone").code == 0
    assert run("plans rerun alone --json").json["action"] == "none"


def test_a_plan_outlives_its_ships_file_and_travels(run):
    Path("ship.toml").write_text(json.loads(SAMPLE)["ship"])
    first = run(TURN.replace("oxford", "ship.toml"), "--json", "--save", "../a").json
    Path("ship.toml").unlink()
    for line in ("rename ../a b", "export b out.json", "delete b"):
        assert run(f"plans {line}").code == 0
    assert "None yet" in run("plans").out
    plan_id = run("plans import out.json --json").json["id"]
    assert run(f"plans rerun {plan_id} --json --plot a.svg").json == first
    assert "<svg" in Path("a.svg").read_text()
    run("plans import out.json")
    assert plan_id in run("plans delete b").err
    assert len(run("plans list --json").json["plans"]) == 2


def test_a_rerun_says_what_has_changed(run, archive):
    run(TURN, "--save", "a")
    (file,) = archive.folder.iterdir()
    document = json.loads(file.read_text())
    document["result"]["figures"]["start_s"] = 100
    document["result"]["orders"][1]["t_s"] += 1
    file.write_text(json.dumps(document))
    changes = [each for each in run("plans rerun a --json").json["warnings"] if "Not as saved" in each]
    assert len(changes) == 2
    assert "100.0 s when saved" in changes[0]
    assert "orders" in changes[1]


@pytest.mark.parametrize(
    ("content", "state", "words"),
    [
        (SAMPLE[:300], "damaged", "not whole JSON"),
        (b"", "damaged", "not whole JSON"),
        (b"[" * 100_000, "damaged", "not whole JSON"),
        (b"[1]", "damaged", "not a saved plan"),
        (edited(name="\ud800"), "damaged", "not whole JSON"),
        (edited(saved_at="then"), "damaged", "saved_at"),
        (edited(task="dance"), "damaged", "task"),
        (b" " * 10_000_001, "damaged", "10 MB"),
        (edited(format=2, more=1), "newer", "Upgrade"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_listed_with_its_reason_and_hides_nothing(archive, content, state, words):
    archive.take_in(SAMPLE)
    (archive.folder / "copied in.json").write_bytes(content)
    good, bad = archive.entries()
    assert (good["state"], bad["state"], bad["name"]) == ("ok", state, "copied in.json")
    assert words in bad["reason"]
    for attempt in (lambda: archive.take_in(content), lambda: archive.rename(bad["id"], "new")):
        with pytest.raises(InputError, match=words):
            attempt()
    assert archive.export(bad["id"]) == content
    archive.delete(bad["id"])
    assert archive.entries() == [good]


def test_an_id_is_never_a_path(archive):
    archive.take_in(SAMPLE)
    (archive.folder.parent / "outside.json").write_bytes(SAMPLE)
    for plan_id in ("../outside", str(archive.folder.parent / "outside"), "*", ""):
        with pytest.raises(InputError, match="no saved plan"):
            archive.delete(plan_id)


def test_a_failed_write_and_a_full_archive_lose_nothing(archive, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    plan_id = archive.take_in(SAMPLE)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space"):
        archive.rename(plan_id, "new")
    monkeypatch.setattr(store, "MAX_PLANS", 1)
    with pytest.raises(InputError, match="limit of 1 plans"):
        archive.take_in(SAMPLE)
    assert [each["name"] for each in archive.entries()] == ["Crossing off Ærø"]


def test_a_blank_name_is_refused_by_its_flag(run):
    outcome = run(TURN, "--save", " ")
    assert (outcome.code, outcome.err[:13]) == (2, "Error: --save")


@given(st.integers(0, len(SAMPLE) - 1), st.binary(max_size=3), st.integers(0, 9))
def test_any_damage_is_refused_or_leaves_a_plan_that_can_be_kept(start, put, cut):
    try:
        plan = parse_plan(SAMPLE[:start] + put + SAMPLE[start + cut :], "a.json")
    except InputError as error:
        assert "a.json" in str(error)
    else:
        assert parse_plan(plan.text().encode(), "a.json") == plan


SIZES = st.none() | st.floats(0, 500)
NAMES = (
    st.none()
    | st.text("M/Vsx m1Ж", min_size=1).map(str.strip).filter(bool)
    | st.sampled_from(["a/x", "s", "a/1m x 2m"])
)


@given(
    st.builds(Target, st.floats(0, 360), st.floats(0, 1e6), st.floats(0, 360), st.floats(0, 99), NAMES, SIZES, SIZES)
)
def test_a_target_is_read_back_exactly(target):
    assert parse_target(target_text(target)) == target


def test_metres_a_second_are_not_a_name():
    assert parse_target("0/1nm/0/6m/s").name is None
    named = parse_target("0/1nm/0/6m/s/Star")
    assert (named.name, named.speed_kn) == ("Star", pytest.approx(6 * 3600 / 1852))
