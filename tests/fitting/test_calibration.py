from dataclasses import replace
from pathlib import Path

import pytest

import wheelover
from tests.support.force_plans import noisy_log, with_poster
from tests.support.force_ships import FERRY
from tests.support.ships import changed
from wheelover import Current, Wind, compare, fit, measure, read_log, replay, run_trials
from wheelover.fitting.log import Channel
from wheelover.ship.writing import revised

KCS = wheelover.load_ship("kcs")
TRUTH = {"resistance": 0.8, "rudder_force": 1.2, "yaw_damping": 0.9, "neutral_rudder_deg": 0.6}
SISTER = changed("kcs", {"calibration.mmg.factors": TRUTH})


@pytest.mark.parametrize("model", ["mmg", "japanese"])
def test_logs_in_a_logged_wind_calibrate_her_and_predict_another_run(model):
    log = noisy_log(SISTER, 1, wind=Wind(60, 25))
    for name, value in (("wind_from_deg", 60), ("wind_speed_kn", 25)):
        log.channels[name] = Channel(log.channels["rpm"].t_s, value + 0 * log.channels["rpm"].t_s)
    result, other = fit(KCS, log, model=model), noisy_log(SISTER, 2)
    assert result.parameters["resistance"].value == pytest.approx(0.8, rel=0.03)
    assert "astern_thrust" in result.undetermined
    assert result.ship.conditions == KCS.conditions
    before, after = replay(KCS, other, duration_s=300, model=model), replay(result.ship, other, duration_s=300)
    assert (after.model.name, after.position_error_max_m < before.position_error_max_m / 3) == (model, True)


def test_poster_figures_alone_close_the_gap_and_carry_over(run):
    wheelover.save_ship(with_poster(crash_stop={"speed_kn": 15.5, "distance_m": 3200}), "poster.toml")
    assert run("fit --ship poster.toml --model mmg --out poster.toml --plot a.png").code == 0
    ship = wheelover.load_ship("poster.toml")
    trials = run_trials(ship)
    assert trials.zigzag_10["starboard"].overshoots_deg[:2] == pytest.approx([8.2, 21.9], abs=1)
    assert trials.turning["starboard"].tactical_diameter_m == pytest.approx(3.34 * 320, rel=0.02)
    assert (trials.stopping.model, trials.stopping.track_reach_m) == ("mmg", pytest.approx(3200, rel=0.05))
    lighter = revised(ship, {("conditions", "light"): {"displacement_t": 250_000.0, "draught_m": 16.5}})
    assert (
        run_trials(lighter, condition="light", speed_kn=15, only=["turning"]).model.constants["factor.rudder_force"]
        != 1
    )


def test_an_uncalibrated_force_model_does_not_hide_a_measured_stop():
    stop = run_trials(
        changed("kcs", {"conditions.loaded.crash_stop": {"speed_kn": 24, "distance_m": 3600}}), only=["stopping"]
    )
    assert (stop.stopping.track_reach_m, stop.passed) == (pytest.approx(3600, rel=0.01), False)


@pytest.mark.parametrize(
    ("circles", "words"),
    [
        ([{"advance_m": 1000, "transfer_m": 1200, "tactical_diameter_m": 1100}], r"\[1\].transfer_m contradicts"),
        ([{"advance_m": 3.2}], "advance_m contradicts her length_m"),
        ([{"tactical_diameter_m": 900}, {"tactical_diameter_m": 1500}], r"turning_circle\[\d\].tactical_diameter_m = "),
        ([{"advance_m": 300, "tactical_diameter_m": 250}], "no plausible calibration"),
    ],
)
def test_contradictory_figures_are_named(circles, words):
    ship = changed("kvlcc2", {"conditions.loaded.turning_circle": [each | {"speed_kn": 15.5} for each in circles]})
    with pytest.raises(wheelover.WheeloverError, match=words):
        fit(ship, model="mmg")


def test_zigzags_alone_predict_marins_measured_turn(data):
    ship = fit(
        wheelover.load_ship("kvlcc2"), [read_log(file) for file in data.glob("kvlcc2/marin-zigzag*")], model="mmg"
    ).ship
    turn = run_trials(ship, only=["turning"], rudder_rate_deg_s=2.3).turning["starboard"]
    assert (turn.advance_m / 320, turn.tactical_diameter_m / 320) == pytest.approx((3.09, 3.34), rel=0.05)


def test_compare_puts_the_true_model_first_and_never_ranks_on_what_was_fitted():
    logs = [noisy_log(KCS, seed) for seed in (1, 2)]
    # The ship file keeps this name without its no-break space, and must know the log all the same.
    logs[0] = replace(logs[0], name="trial\u202f1.csv")
    ship = fit(KCS, logs, model="nomoto1").ship
    ranking = compare(ship, logs, models=["nomoto1", "pavlenko", "mmg", "response"]).models
    assert [(each.name, each.how) for each in (ranking[0], ranking[-1])] == [
        ("mmg", "as in the ship file"),
        ("response", "cannot be tried"),
    ]
    assert "left out" in next(each.how for each in ranking if each.name == "nomoto1")
    alone = compare(ship, logs[:1], models=["nomoto1", "linear"]).models
    assert [each.left_out for each in alone] == [True, False]


def test_the_compare_command_on_trial_figures(run):
    wheelover.save_ship(with_poster(), "poster.toml")
    result = run("compare poster.toml --json --plot a.png --csv a.csv").json
    errors = [each["error"] for each in result["models"]]
    assert (len(errors), errors, result["models"][-1]["name"]) == (12, sorted(errors), "linear")
    assert len(Path("a.csv").read_text().splitlines()) == 13


def test_current_wind_and_displacement_are_recovered_inside_their_intervals():
    found = measure(
        FERRY, noisy_log(FERRY, 3, current=Current(350, 1.2), wind=Wind(100, 25)), ["current", "wind"]
    ).found
    heavy = wheelover.make_model(FERRY).powering.at_displacement(1.15)
    # As a loading of its own, and her first, so that she keeps the screw that was estimated for her.
    heavier = FERRY.model_copy(update={"conditions": {"heavy": heavy.condition, **FERRY.conditions}})
    found |= measure(FERRY, noisy_log(heavier, 4), "displacement").found
    truth = {
        "current_set_deg": 350,
        "current_drift_kn": 1.2,
        "wind_from_deg": 100,
        "wind_speed_kn": 25,
        "displacement_t": 1.15 * 8400,
    }
    for name, value in truth.items():
        assert found[name].low <= value <= found[name].high
        assert found[name].high - found[name].low < 0.2 * value


def test_design_meets_its_target_or_gives_the_range(run):
    line = "design kvlcc2 --vary rudder.area_m2 --figure tactical_diameter --json --plot a.png --target"
    area_m2 = run(line, "960m").json["value"]
    assert run_trials(changed("kvlcc2", {"rudder.area_m2": area_m2})).criteria[1].value == pytest.approx(3.0, abs=1e-4)
    beyond = run(line, "1L")
    assert (beyond.code, beyond.json["nearest"]["low"] < 3 < beyond.json["nearest"]["high"]) == (3, True)
    assert "Did you mean" in run(line.replace("area_m2", "area"), "3L").err


def test_leeway_is_not_taken_for_a_current_when_only_the_wind_is_sought():
    found = wheelover.measure(FERRY, noisy_log(FERRY, 0, wind=Wind(100, 25)), "wind").found
    assert found["wind_from_deg"].low < 100 < found["wind_from_deg"].high
    assert found["wind_speed_kn"].low < 25 < found["wind_speed_kn"].high
