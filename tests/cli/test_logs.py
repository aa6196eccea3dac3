from pathlib import Path

import numpy as np
import pytest

from tests.support.data import ROOT

TURN = ROOT / "examples" / "oxford" / "turn-10-port.csv"


def test_it_prints_what_it_understood_and_draws_it(run):
    outcome = run("log --plot log.svg", TURN)
    assert outcome.code == 0
    assert "Heading: column 'heading_deg'" in outcome.out
    assert "Rudder, °" in Path("log.svg").read_text("utf-8")


def test_a_track_that_wheelover_wrote_reads_back(run):
    track = run("turn oxford --from 350 --to 50 --speed 21 --distance 1nm --json --csv track.csv").json["track"]
    log = run("log track.csv --json --plot log.png").json
    assert log["warnings"] == []
    for name in ("north_m", "east_m", "heading_deg", "speed_kn", "rudder_deg"):
        expected = np.unwrap(track[name], period=360) if name == "heading_deg" else track[name]
        assert log["channels"][name]["values"] == pytest.approx(expected, abs=1e-5)


def test_the_clean_copy_has_one_time_base_and_reads_back(run):
    Path("model.txt").write_text("Model 7\n0 358 -10 2\n1 0 NaN 2\n2 2 -20 NaN\n")
    options = "--columns t,hdm,rudder,stw_kn --rudder-positive port --scale 1:25"
    assert run(f"log model.txt {options} --csv clean.csv").code == 0
    expected = "t_s,magnetic_heading_deg,rudder_deg,speed_kn\n0,358,10,10\n5,0,15,10\n10,2,20,\n"
    assert Path("clean.csv").read_text() == expected
    assert run("log clean.csv --json").json["magnetic"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("log missing.csv", "Cannot read missing.csv"),
        ("log log.csv --scale 0.02", "--scale"),
        ("log log.csv --rudder-positive left", "--rudder-positive"),
        ("log log.csv --columns a=b", "--columns"),
        ("log log.csv --csv log.csv", "is an input"),
    ],
)
def test_bad_input_exits_2_and_leaves_the_log_alone(run, line, words):
    Path("log.csv").write_bytes(TURN.read_bytes())
    outcome = run(line)
    assert (outcome.code, words in outcome.err) == (2, True)
    assert Path("log.csv").read_bytes() == TURN.read_bytes()
