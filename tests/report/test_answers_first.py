"""A route and an encounter give their verdict before their tables."""

import re
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import wheelover
from tests.support.data import ROOT
from wheelover.charts.result import UNSAFE
from wheelover.planning.afloat import with_verdict
from wheelover.report.text.chart_check import own_reason


def test_a_route_that_does_not_fit_says_so_on_its_second_line(run):
    Path("tight.csv").write_text("Latitude,Longitude,XTD (m)\n59.0,3.0,\n59.02,3.0,15\n59.02,3.04,15\n")
    outcome = run("route oxford tight.csv --speed 15")
    assert outcome.code == 3
    assert outcome.out.splitlines()[1].startswith("CANNOT BE DONE.")


def test_a_log_whose_ships_have_passed_says_that_first(run):
    lines = run("avoid oxford --cpa 5cbl --nmea", str(ROOT / "examples" / "passage.nmea")).out.splitlines()
    assert lines[1].startswith("Nothing is dangerous")
    assert ["not closing" in line for line in lines if line.startswith("  EXAMPLE")] == [True, False, True]


def test_the_moment_of_a_log_is_said_and_the_first_that_is_offered_can_be_asked_for(run):
    line, log = "avoid oxford --cpa 50m --nmea", ROOT / "examples" / "passage.nmea"
    times = re.findall(r"RMC,(\d\d)(\d\d)(\d\d)", log.read_text())
    first, last = ":".join(times[0]), ":".join(times[-1])
    assert f"at {last} UTC, the end of the log. For an earlier moment give --at, from {first} on." in run(line, log).out
    assert run(line, log, "--at", first).code == 0
    traffic = run(line, log, "--at", "90", "--json").json["traffic"]
    assert (traffic["at_s"], traffic["time_of_day_s"], traffic["at_end"]) == (90, 12 * 3600 + 90, False)


def test_a_plans_own_reason_is_kept_whole_beside_the_charts():
    plan = wheelover.plan_turn("oxford", from_deg=0, to_deg=60, speed_kn=21, distance_m=3000)
    check = SimpleNamespace(
        verdict=UNSAFE, findings=[SimpleNamespace(words="She meets land.")], chart=SimpleNamespace(warnings=[])
    )
    for reason in (None, "The turn at 'On the chart it is unsafe.' does not fit."):
        assert own_reason(with_verdict(replace(plan, reason=reason), check, [])) == reason
