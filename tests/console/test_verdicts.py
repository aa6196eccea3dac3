"""The line that opens a result, against what the command line prints."""

import pytest

import wheelover
from tests.console.test_waters import HARBOUR
from wheelover.console.verdicts import verdict_of

TURN = {"from_deg": 0, "to_deg": 20, "speed_kn": 8, "distance_m": 900, "corridor": False}


def test_a_plan_opens_with_the_commands_answer_or_its_refusal(run):
    for distance_m, tone in ((900, "plain"), (5, "bad")):
        verdict = verdict_of(wheelover.plan_turn("oxford", **TURN | {"distance_m": distance_m}))
        printed = run(f"turn oxford --from 0 --to 20 --speed 8 --distance {distance_m}m").out
        assert (verdict.tone, verdict.line in " ".join(printed.split())) == (tone, True)
    assert verdict.line.startswith("CANNOT BE DONE")


@pytest.mark.parametrize(("north_deg", "tone", "opening"), [(0.06, "bad", "UNSAFE"), (2, "wary", "NOT PROVEN")])
def test_a_chart_that_is_not_clear_goes_before_the_answer(north_deg, tone, opening):
    start = wheelover.read_route(HARBOUR.with_name("harbour-route.csv")).waypoints[0]
    position = start.lat_deg + north_deg, start.lon_deg
    verdict = verdict_of(wheelover.plan_turn("oxford", **TURN, chart=wheelover.read_chart(HARBOUR), position=position))
    assert (verdict.tone, verdict.line.startswith(opening)) == (tone, True)
    assert ("Wheel over" in verdict.detail) == (tone != "bad")


def test_trials_open_with_the_criteria_and_are_bad_news_if_one_fails():
    for rate_deg_s, tone in ((None, "good"), (0.4, "bad")):
        ship = wheelover.load_ship("kvlcc2")
        if rate_deg_s:
            ship = ship.model_copy(update={"rudder": ship.rudder.model_copy(update={"rate_deg_s": rate_deg_s})})
        verdict = verdict_of(wheelover.run_trials(ship))
        assert (verdict.tone, "FAILS" in verdict.line, "Advance" in verdict.detail) == (tone, tone == "bad", True)
