"""Fits in a wind that varies, honest left-out errors, the filtered start, and the calibrated corridor."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.signal import lfilter

import wheelover
from tests.support.baselines import misses_m
from tests.support.data import ROOT
from tests.support.ships import changed
from wheelover import Doubt, Order, Wind, fit, load_ship, make_model, plan_turn, read_log, replay, simulate
from wheelover.fitting.lags import find_lags
from wheelover.fitting.log import Channel, Log

KCS = load_ship("kcs")
HELM = [Order(30, 20), Order(200, -30), Order(420, 15), Order(600, -10)]
LOGGED = ("north_m", "east_m", "surge_ms", "sway_ms", "rate_deg_s", "rudder_deg", "rpm")
TURN = {"from_deg": 0, "to_deg": 60, "distance_m": 5000}


def gusts(t_s, *_):
    return Wind(70 + 30 * np.sin(t_s / 90), 30 + 15 * np.sin(t_s / 40))


def log_of(ship, orders=HELM, wind=None, **options):
    track = simulate(ship, orders, wind=wind, **{"speed_kn": 8, "duration_s": 800, "step_s": 2} | options)
    names = [*LOGGED, *{"bow_thruster"} & set(track.channels)]
    channels = {name: getattr(track, name) for name in names} | {"heading_deg": track.turned_deg}
    if wind:
        blowing = [wind(t_s) for t_s in track.t_s]
        channels |= {
            f"wind_{key}": np.array([getattr(each, key) for each in blowing]) for key in ("from_deg", "speed_kn")
        }
    return Log("run", {name: Channel(track.t_s, values) for name, values in channels.items()})


def esso(data, *names):
    return [read_log(data / "esso-osaka" / f"{name}.csv") for name in names]


def test_a_logged_wind_is_flown_as_the_same_wind_given_as_a_function():
    log = log_of(KCS, wind=gusts)
    assert replay(KCS, log).position_error_max_m < 2
    assert replay(KCS, log, start_s=310).position_error_max_m < 2
    assert replay(KCS, log, wind=Wind(70, 30)).position_error_max_m > 30


def test_her_windage_is_found_from_a_log_in_gusts():
    area_m2 = make_model(KCS).label([], wheelover.State(8), wheelover.Environment(wind=Wind(0, 9))).estimates
    area_m2 = next(each.value for each in area_m2 if each.name.endswith("lateral_area_m2"))
    higher = changed("kcs", {"conditions.loaded.windage": {"lateral_area_m2": 1.3 * area_m2}})
    result = fit(KCS, log_of(higher, wind=gusts))
    assert (result.model, result.parameters["wind_abeam"].value) == ("mmg", pytest.approx(1.3, rel=0.04))
    assert [each.partition(":")[0] for each in result.not_covered if "stern" in each.casefold()] == [
        "Her screw going astern, and its walk",
        "Sternway",
    ]


def test_a_thruster_is_fitted_from_a_turn_on_it_alone():
    ferry = load_ship(ROOT / "examples" / "ferry.toml")
    weaker = changed(ROOT / "examples" / "ferry.toml", {"calibration.mmg.factors": {"bow_thrust": 0.6}})
    log = log_of(weaker, [Order(20, bow_thruster=1), Order(250, bow_thruster=-0.6)], speed_kn=0, duration_s=500)
    assert replay(ferry, log).heading_rms_deg > 10
    assert replay(fit(ferry, log).ship, log).heading_rms_deg < 1


def test_the_lag_of_a_damped_instrument_is_found():
    channels = log_of(KCS).channels
    assert find_lags(channels, 800, 40).rate_s == 0
    # Such a filter, at a step of 2 s, is 2 × 0.8 / 0.2 = 8 s late.
    damped = {
        name: Channel(channels[name].t_s, lfilter([0.2], [1, -0.8], channels[name].values))
        for name in ("rate_deg_s", "sway_ms")
    }
    lags = find_lags(channels | damped, 800, 40)
    assert (lags.rate_s, lags.speed_s) == pytest.approx((8, 8), abs=1.2)


@pytest.mark.parametrize("start_s", [0, 900])
def test_a_replay_never_looks_at_what_she_did_after_its_start(data, start_s):
    ship, (log,) = load_ship(data / "esso-osaka" / "ship.toml"), esso(data, "zigzag-3")
    other = {
        name: Channel(each.t_s, each.values + 1e-3 * np.maximum(each.t_s - start_s - 2.1, 0))
        for name in ("heading_deg", "rate_deg_s", "surge_ms", "sway_ms", "north_m")
        if (each := log.channels[name])
    }
    asked = {"start_s": start_s, "duration_s": 300, "current": wheelover.Current(0, 0)}
    one, two = (replay(ship, each, **asked).track for each in (log, replace(log, channels=log.channels | other)))
    assert np.abs(one.position_m - two.position_m).max() < 0.01


@pytest.fixture(scope="module")
def marin(data):
    logs = [read_log(file) for file in sorted(data.glob("kvlcc2/marin-*.csv"))]
    return logs, fit("kvlcc2", logs, model="mmg")


def test_a_left_out_miss_is_that_of_a_fresh_fit_and_a_replay(marin):
    logs, result = marin
    again = replay(fit("kvlcc2", logs[::2], model="mmg", leave_out=False).ship, logs[1], duration_s=300)
    assert again.position_error_max_m == pytest.approx(result.runs[1].left_out.position_error_max_m, rel=0.01)


def test_the_model_that_misses_left_out_runs_by_less_is_kept_and_is_her_default(marin):
    logs = marin[0][1:]
    result = fit("kvlcc2", logs)
    assert set(result.tried) == {"response", "mmg"}
    assert result.tried[result.model] == min(result.tried.values()) == result.left_out_median_m
    (worse,) = set(result.tried) - {result.model}
    assert make_model(fit(result.ship, logs, model=worse).ship).name == result.model


@pytest.fixture(scope="module")
def pond_fit(data):
    return fit(data / "esso-osaka" / "ship.toml", esso(data, "berthing-4", "berthing-5", "turn-11"))


@pytest.mark.parametrize("name", ["berthing-2", "turn-7"])
def test_unseen_runs_on_a_windy_pond_are_predicted_better_than_with_no_model(data, pond_fit, name):
    (log,) = esso(data, name)
    ours, reckoned, circling = np.median([misses_m(pond_fit.ship, log, t_s) for t_s in range(0, 2100, 300)], axis=0)
    assert ours < 0.7 * min(reckoned, circling)


def test_a_learned_ship_is_stored_whole_and_her_corridor_holds_an_unseen_run(data, pond_fit, run):
    wheelover.save_ship(pond_fit.ship, "esso.toml")
    assert load_ship("esso.toml").calibration["mmg"].correction.terms["y_backing"] != 0
    file = data / "esso-osaka" / "turn-7.csv"
    answers = [
        run(f"replay esso.toml --corridor --json --duration 300 --start {t_s}", file).json for t_s in (900, 2400)
    ]
    assert all(0.05 * 325 < each["corridor"]["width_m"] < 325 for each in answers)
    assert np.mean([each["inside_share"] for each in answers]) > 0.85
    again = replay(pond_fit.ship, read_log(file), start_s=900, duration_s=300, model=pond_fit.fitted_model)
    assert again.position_error_max_m == pytest.approx(answers[0]["position_error_max_m"], rel=1e-4)


def test_the_correction_fades_outside_the_logs_and_never_turns_her_on_a_straight_course(pond_fit):
    calibration = pond_fit.ship.calibration["mmg"]
    bare = pond_fit.ship.model_copy(
        update={"calibration": {"mmg": calibration.model_copy(update={"correction": None})}}
    )

    def apart_m(speed_kn, duration_s):
        one, two = (
            simulate(ship, [Order(0, 20)], speed_kn=speed_kn, duration_s=duration_s) for ship in (pond_fit.ship, bare)
        )
        return abs(one.position_m[-1] - two.position_m[-1])

    assert (apart_m(6, 600) > 0.1, apart_m(16, 200) < 1e-3) == (True, True)
    assert np.abs(simulate(pond_fit.ship, [], speed_kn=6, duration_s=300).east_m).max() < 0.01


def test_outside_her_logs_a_plan_says_so_and_its_corridor_widens(marin):
    ship = marin[1].ship
    slow, windy = {"speed_kn": 9}, {"speed_kn": 15.5, "wind": Wind(90, 25)}
    # A slower ship is corrected more often in each length, so a conned corridor is compared at one speed only.
    for doubt, cases in ((Doubt(), (windy,)), (Doubt(open_loop=True), (slow, windy))):
        known = plan_turn(ship, **TURN, speed_kn=15.5, corridor=doubt)
        assert "outside" not in " ".join(known.warnings)
        for asked in cases:
            plan = plan_turn(ship, **TURN, **asked, corridor=doubt)
            assert "outside" in " ".join(plan.warnings) and plan.corridor.width_m > 1.5 * known.corridor.width_m

    # A current that is within 3 kn 19 times in 20 has a deviation of 3 / 2.448 kn across the track.
    corridor = plan_turn(
        ship, **TURN, speed_kn=15.5, corridor=Doubt(current_kn=3, members=2000, open_loop=True)
    ).corridor
    carried_m = 2 * 1.96 * 3 / 2.448 * 1852 / 3600 * np.ptp(corridor.t_s)
    assert (corridor.ruled_by, corridor.widths_m["current"]) == ("current", pytest.approx(carried_m, rel=0.12))
    assert corridor.widths_m["model"] == pytest.approx(known.corridor.width_m, rel=0.25)


def test_a_pilot_card_narrows_her_corridor():
    ship = load_ship(ROOT / "examples" / "pilot-card.toml")
    card, particulars = (
        plan_turn(ship, **TURN, speed_kn=11, model=make_model(ship, match_figures=each), corridor=Doubt()).corridor
        for each in (True, False)
    )
    assert card.width_m < 0.8 * particulars.width_m


@pytest.mark.parametrize("name", ["random-3", "turn-7", "zigzag-3"])
def test_a_log_whose_helm_never_moves_is_refused_though_her_engine_is_worked(data, name):
    (log,) = esso(data, name)
    log.channels["rudder_deg"] = Channel(log.channels["rudder_deg"].t_s, 0 * log.channels["rudder_deg"].values)
    with pytest.raises(wheelover.InputError, match=f"{name}.csv.*(rudder|helm)"):
        fit(data / "esso-osaka" / "ship.toml", log, model="mmg")


def test_a_current_is_measured_in_the_logged_gusts():
    log = log_of(KCS, wind=gusts, current=wheelover.Current(200, 1.2))
    found = wheelover.measure(KCS, log).found
    assert found["current_drift_kn"].value == pytest.approx(1.2, abs=0.005)
    assert found["current_drift_kn"].high - found["current_drift_kn"].low < 0.02


def test_her_braking_is_fitted_from_a_damped_speed(data):
    (log,) = esso(data, "berthing-4")
    assert fit(data / "esso-osaka" / "ship.toml", log, model="surge").runs[0].speed_rms_kn < 0.5


def test_a_users_model_gets_a_steady_wind_and_a_varying_depth_is_named():
    class Own:
        abilities = ("helm", "speed", "weather")

        def fly(self, orders, start, times_s, environment):
            winds.append(environment.wind)
            return make_model(KCS).fly(orders, start, times_s, environment)

    winds, log = [], log_of(KCS, wind=gusts)
    replay(KCS, log, model=Own())
    assert isinstance(winds[-1], Wind)
    assert winds[-1].from_deg == pytest.approx(70, abs=12)
    log.channels["depth_m"] = Channel(np.linspace(0, 800, 101), np.linspace(20, 60, 101))
    assert "depth varies from 22 to 58 m" in " ".join(replay(KCS, log).warnings)
