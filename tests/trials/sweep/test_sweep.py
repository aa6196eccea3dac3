"""Sweeps: their table, their refusals, resuming them, and running them elsewhere."""

import csv
import multiprocessing
import socket
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wheelover
from tests.support.clusters import sweep_losing_a_worker
from wheelover import Between, InputError, Wind
from wheelover.errors import WheeloverError
from wheelover.questions.sweep import parse_vary
from wheelover.ship.particulars import with_particular
from wheelover.ship.writing import revised
from wheelover.trials.imo.standard import TRIALS
from wheelover.trials.sweep import pools
from wheelover.trials.sweep.cases import plan_cases

SHIP = wheelover.load_ship("kvlcc2")
VARY = {"rudder.area_m2": Between(80, 140), "draught_m": Between(16, 23)}
MANY = {"sample": 1200, "only": ["turning"]}


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    out = tmp_path_factory.mktemp("sweep") / "whole.csv"
    assert 0 < wheelover.sweep(SHIP, VARY, out, workers=1, **MANY).failed < 400
    return out.read_bytes()


def interrupt(out, ship=SHIP, **more):
    def stop(done, total, words):
        if done >= 500:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        wheelover.sweep(ship, VARY, out, progress=stop, workers=2, **MANY | more)


def test_the_command_gives_each_combination_in_order_with_its_trials(run):
    line = "sweep elqui --vary rudder.area_m2=14:22:3 --vary condition=loaded,BALLAST --vary wind=calm,090/20"
    summary = run(f"{line} --model mmg --out t.csv --json --plot t.png").json
    rows = rows_of("t.csv")
    assert [(row["rudder.area_m2"], row["condition"], row["wind.from_deg"]) for row in rows] == [
        (area, loading, wind) for area in ("14", "18", "22") for loading in ("loaded", "ballast") for wind in ("", "90")
    ]
    ship = with_particular(wheelover.load_ship("elqui"), None, "rudder.area_m2", 18)
    model = wheelover.make_model("elqui", "mmg", "ballast").remade(ship.loading("ballast"))
    trials, row = wheelover.run_trials(ship, wind=Wind(90, 20), model=model), rows[7]
    assert float(row["turning.port.advance_m"]) == pytest.approx(trials.turning["port"].advance_m, rel=1e-5)
    second = trials.zigzag_10["starboard"].overshoots_deg[1]
    assert float(row["zigzag_10.starboard.second_overshoot_deg"]) == pytest.approx(second, rel=1e-5)
    assert float(row["stopping.track_reach_m"]) == pytest.approx(trials.stopping.track_reach_m, rel=1e-5)
    assert (row["imo.all"], trials.passed) == ("", None), "there is no verdict in ballast"
    assert rows[4]["imo.all"] in ("passed", "failed")
    assert (summary["cases"], summary["failed"], summary["resumed"]) == (12, 0, 0)
    for name, span in summary["ranges"].items():
        values = [float(row[name]) for row in rows]
        assert (span["least"], span["most"]) == (min(values), max(values))
        assert (span["least_case"], span["most_case"]) == (values.index(min(values)) + 1, values.index(max(values)) + 1)
    assert summary["criteria"]["all"]["passed"] == sum(row["imo.all"] == "passed" for row in rows)
    assert sorted(each.name for each in Path().iterdir()) == ["t.csv", "t.png"]


def test_every_trial_has_columns(tmp_path):
    ship = revised(SHIP, {("thrusters",): [{"position": end, "power_kw": 4000.0} for end in ("bow", "stern")]})
    result = wheelover.sweep(ship, {"speed_kn": 12}, tmp_path / "t.csv", only=TRIALS)
    assert {name.split(".")[0] for name in result.ranges} == set(TRIALS)
    assert "thruster_turn.both.time_90_s" in result.ranges


def test_a_failing_case_is_a_row_with_its_reason_and_text_stays_text(tmp_path):
    ship = revised(SHIP, {("name",): "=1+1,\n'x"})
    vary = {"length_m": [50, 320], "depth_m": [10, None], "rudder_deg": [35, 40]}
    result = wheelover.sweep(ship, vary, tmp_path / "t.csv", only="turning")
    errors = [row["error"] for row in rows_of(tmp_path / "t.csv")]
    assert errors[0].startswith("'=1+1, 'x: breadth_m (58) is more than length_m")
    assert "no more than her draught" in errors[4] and errors[6] == "" and "40° is out of range" in errors[7]
    assert result.failed == 7 and result.warnings[0].startswith("Case 1 and 3 more gave no figures")


def test_a_sweep_in_which_all_fail_is_still_told_and_drawn(run):
    outcome = run("sweep kvlcc2 --vary depth_m=5,0.01km --out t.csv --plot t.svg")
    assert "2 cases gave no figures" in outcome.out and "No case gave a figure" in Path("t.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--vary rudder.area=80,90", "Did you mean 'rudder.area_m2'?"),
        ("--vary speed=8,9", "Did you mean 'speed_kn'?"),
        ("--vary rudder.area_m2=90,-5,100", "rudder.area_m2 is -5.0, but must be more than 0"),
        ("--vary propeller.blades=3,4.5,6", "Give a whole number"),
        ("--vary draught_m=18:20", "a grid needs the number of values"),
        ("--vary draught_m=18:20:2.5", "not a whole number"),
        ("--vary draught_m=18,5:20:3", "is not LOW:HIGH:COUNT"),
        ("--vary draught_m", "is not NAME=VALUES"),
        ("--vary draught_m=20,x", "--vary: in draught_m, 'x' is not a number"),
        ("--vary draught_m=20 --vary DRAUGHT_M=21", "given twice"),
        ("--vary condition=laoded", "Did you mean 'loaded'?"),
        ("--vary wind=0/10:90/10:3", "List its values"),
        ("--vary speed_kn=8,9 --speed 10", "--speed: it is also varied"),
        ("--vary speed_kn=5:9:4000 --vary draught_m=18:20:4000", "more than the limit of 10,000,000"),
        ("--vary speed_kn=5:9 --sample 0", "--sample: 0 is out of range"),
        ("--vary speed_kn=5 --workers 0", "--workers: 0 is out of range"),
        ("--vary speed_kn=5 --only turn", "Did you mean 'turning'?"),
        ("--vary speed_kn=5 --plot t.gif", "End the name with .png"),
        ("--vary speed_kn=5 --out t.xlsx", "End the name with .csv"),
        ("--vary speed_kn=5 --out nowhere/t.csv", "Cannot write nowhere/t.csv"),
        ("--vary speed_kn=5 --scheduler nonsense", "is not an address"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(run, words, message):
    outcome = run(f"sweep kvlcc2 --out t.csv {words}")
    assert outcome.code == 2 and message in outcome.err
    assert not list(Path().iterdir())


@given(st.sampled_from(["draught_m", "wind", "depth_m", "propeller.blades"]), st.text("0123456789:,./-e m", max_size=9))
def test_any_typed_values_give_cases_or_a_refusal(name, text):
    try:
        cases = plan_cases(SHIP, parse_vary([f"{name}={text}"]), 5, 0)
    except InputError as error:
        assert error.field == "vary"
    else:
        assert len(cases.part(0, 5)) == 5


def test_a_sample_fills_its_ranges_and_depends_on_its_seed_alone():
    vary = {"draught_m": Between(18, 22), "propeller.blades": Between(3, 5), "speed_kn": [8, 12]}
    cases = plan_cases(SHIP, vary, 2000, 7)
    drawn = cases.part(0, 2000)
    draughts, blades, speeds = zip(*drawn, strict=True)
    assert 18 <= min(draughts) < 18.02 and 21.98 < max(draughts) <= 22
    assert set(blades) == {3, 4, 5} and 900 < speeds.count(8) < 1100
    assert cases.part(1234, 1240) == drawn[1234:1240] != plan_cases(SHIP, vary, 2000, 8).part(1234, 1240)


@pytest.mark.parametrize("damage", [lambda data: data[:-9], lambda data: data[:-9] + b"\0" * 50 + b"\n"])
def test_an_interrupted_sweep_resumes_past_a_torn_line(tmp_path, table, damage):
    out = tmp_path / "t.csv"
    out.write_text("the last table")
    interrupt(out)
    (journal,) = tmp_path.glob("*.journal")
    journal.write_bytes(damage(journal.read_bytes()))
    assert out.read_text() == "the last table"
    result = wheelover.sweep(SHIP, VARY, out, workers=3, **MANY)
    assert result.resumed == 499 and out.read_bytes() == table and not journal.exists()
    fresh = wheelover.sweep(SHIP, VARY, out, **MANY)
    assert (fresh.resumed, fresh.ranges, fresh.warnings) == (0, result.ranges, result.warnings)


def test_a_killed_process_leaves_a_sweep_that_resumes(tmp_path, table):
    script = f"""
import os, wheelover
from wheelover import Between
def die(done, total, words):
    if done >= 500:
        os.kill(os.getpid(), 9)
wheelover.sweep(wheelover.load_ship("kvlcc2"), {VARY}, "t.csv", workers=2, progress=die, **{MANY})
"""
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode != 0
    assert wheelover.sweep(SHIP, VARY, tmp_path / "t.csv", **MANY).resumed == 500
    assert (tmp_path / "t.csv").read_bytes() == table


@pytest.mark.parametrize("other", [{"seed": 1}, {"ship": with_particular(SHIP, None, "mmg.n_r", -0.05)}])
def test_another_sweeps_journal_is_named_and_not_used(tmp_path, table, other):
    interrupt(tmp_path / "t.csv", **other)
    result = wheelover.sweep(SHIP, VARY, tmp_path / "t.csv", **MANY)
    assert result.resumed == 0 and (tmp_path / "t.csv").read_bytes() == table
    assert next(tmp_path.glob("*.journal")).name in result.warnings[-1]


def test_only_a_few_tasks_are_handed_out_ahead_and_a_broken_executor_is_explained(tmp_path):
    class Counting(ThreadPoolExecutor):
        handed = 0

        def submit(self, work, job, first, cases):
            self.handed += len(cases)
            return super().submit(work, job, first, cases)

    with Counting(1) as executor, pytest.raises(WheeloverError, match="run the same sweep again"):
        wheelover.sweep(
            SHIP,
            VARY,
            tmp_path / "t.csv",
            sample=10_000_000,
            only=["turning"],
            executor=executor,
            workers=1,
            progress=lambda done, total, words: done and executor.shutdown(cancel_futures=True),
        )
    assert executor.handed <= 1250


def test_a_process_pool_gives_the_same_table(tmp_path, table):
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        wheelover.sweep(SHIP, VARY, tmp_path / "t.csv", executor=executor, **MANY)
    assert (tmp_path / "t.csv").read_bytes() == table


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_table(tmp_path, table):
    killed_at, workers_left = sweep_losing_a_worker(SHIP, VARY, tmp_path / "t.csv", 0.1, **MANY)
    assert 0 < killed_at < 1200 and workers_left == 1
    assert (tmp_path / "t.csv").read_bytes() == table


def test_an_unreachable_scheduler_is_named(run, monkeypatch):
    monkeypatch.setattr(pools, "CONNECT_S", 0.3)
    with socket.socket() as own:
        own.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{own.getsockname()[1]}"
    outcome = run(f"sweep kvlcc2 --vary speed_kn=8,9 --out t.csv --scheduler {address}")
    assert outcome.code == 2 and f"--scheduler: no Dask scheduler answered at {address}" in outcome.err
    assert not list(Path().iterdir())
