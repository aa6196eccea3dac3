import csv
from pathlib import Path

import pytest

from wheelover.tether import statics
from wheelover.tether.spans import UnconvergedError


def rows(name):
    return list(csv.DictReader(Path(name).read_text().splitlines()))


def test_the_json_has_the_reference_forces_and_the_csv_the_shape(run):
    result = run("tether two-links --speed 1.5m/s --json --csv shape.csv").json
    assert result["force_on_vehicle_n"] == pytest.approx([-391.56, 0, -157.18], rel=5e-3)
    assert result["force_on_ship_n"] == pytest.approx([-1892.1, 0, 1108.1], rel=5e-3)
    assert result["thrust_n"][0] == pytest.approx(391.56 + 1025 / 2 * 0.9 * 1.5**2 * 0.1 ** (2 / 3), rel=5e-3)
    assert [float(row["down_m"]) for row in rows("shape.csv")] == pytest.approx(result["shape"]["down_m"], abs=1e-6)


def test_the_text_owns_to_its_estimates(run):
    out = run("tether one-link --catenary").out
    assert all(words in out for words in ("Power, estimated", "Assumed: vehicle.thruster_area_m2", "overstates"))


def test_a_copy_runs_and_is_never_overwritten(run):
    run("tether one-link --new rig.toml")
    assert run("tether two-links --new rig.toml").code == 2
    assert run("tether rig.toml --json").json == run("tether one-link --json").json


def test_a_new_user_is_given_a_rig_and_told_when_a_file_is_none(run):
    assert "--new rig.toml" in run("tether").err
    assert run("tether --new rig.toml").code == 0
    assert run("tether rig.toml --json").json == run("tether two-links --json").json
    run("ships kcs --new ship.toml")
    assert "is a ship file" in run("tether ship.toml").err


def test_another_length_is_as_if_the_file_had_it(run):
    run("tether one-link --new rig.toml")
    Path("rig.toml").write_text(Path("rig.toml").read_text().replace("length_m = 200", "length_m = 260"))
    assert run("tether one-link --length 260m --json").json == run("tether rig.toml --json").json
    assert "with 260 m of cable" in run("tether one-link --length 260m --top-speed").out


def test_the_verdict_comes_first_and_owns_to_the_seabed(run):
    assert run("tether one-link --speed 4").out.splitlines()[1].startswith("OUTSIDE her limits: ahead thrust")
    run("tether one-link --new rig.toml")
    heavy = Path("rig.toml").read_text().replace("-0.0065", "0.5").replace("# water_depth_m", "water_depth_m")
    Path("rig.toml").write_text(heavy)
    assert run("tether rig.toml --speed 0.1").out.splitlines()[1].startswith("The cable would reach the seabed. ")


def test_a_slack_rig_is_drawn_without_a_shape(run):
    run("tether one-link --new rig.toml")
    Path("rig.toml").write_text(Path("rig.toml").read_text().replace("-0.0065", "0"))
    outcome = run("tether rig.toml --speed 0 --plot a.svg --csv a.csv --json")
    assert (outcome.code, outcome.json["shape"]) == (0, None)
    assert "Slack" in Path("a.svg").read_text()
    assert "no shape" in outcome.json["warnings"][-1]


@pytest.mark.parametrize("more", ["", "--design --cells 4"])
def test_no_convergence_exits_3(run, monkeypatch, more):
    def fail(*_):
        raise UnconvergedError(1.0)

    monkeypatch.setattr(statics, "solve_spans", fail)
    outcome = run(f"tether two-links --json --plot a.svg --csv a.csv {more}")
    assert (outcome.code, outcome.json["feasible"]) == (3, False)
    assert "CANNOT BE DONE" in Path("a.svg").read_text()
    assert not Path("a.csv").exists()


def test_design_gives_every_answer(run):
    result = run("tether two-links --design --depth 80m --depressor-depth 45m --cells 8 --json --plot a.svg").json
    assert result["top_speed"]["tether"]["vehicle_m"] == pytest.approx([0, 0, 80], abs=1e-4)
    assert result["depressor"]["tether"]["depressor_m"][2] == pytest.approx(45)
    assert all(
        words in Path("a.svg").read_text() for words in ("Pull against length", "Pull against speed", "In reach")
    )


@pytest.mark.parametrize(
    ("asked", "column", "last"),
    [
        ("--longest 300m", "length_m", 300),
        ("--speeds 0.5m/s/1m/s", "speed_ms", 1),
        ("--speeds 1/3,6", "speed_ms", 1.852),
        ("--cells 4", "down_m", 100),
        ("--top-speed", "arc_m", 200),
    ],
)
def test_each_answer_has_its_table(run, asked, column, last):
    assert run(f"tether one-link {asked} --csv a.csv").code == 0
    assert float(rows("a.csv")[-1][column]) == pytest.approx(last)


@pytest.mark.parametrize(
    ("asked", "named"),
    [
        ("--speed 99", "--speed"),
        ("--speeds 2", "--speeds"),
        ("--speeds 1,2,3", "slashes"),
        ("--length 0", "--length"),
        ("--speeds 1/2m/s", "--speeds"),
        ("--depth 80", "--depth"),
        ("--depth 300m", "least length_m"),
        ("--reach --depth 300m", "--depth"),
        ("--longest 50m", "--longest"),
        ("--cells 0", "--cells"),
        ("--top-speed --least-pull --csv a.csv", "--csv"),
    ],
)
def test_bad_options_are_named(run, asked, named):
    outcome = run(f"tether one-link {asked}")
    assert outcome.code == 2
    assert named in outcome.err
