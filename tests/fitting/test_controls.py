"""Every control in a log is read and flown, or else named. The witness is the track that was simulated."""

from functools import cache

import numpy as np
import pytest

import wheelover
from tests.support.propulsion import carded
from wheelover import Current, Order, Waves, Wind
from wheelover.fitting.controls import Controls
from wheelover.fitting.log import Channel
from wheelover.report.tables import csv_text

THRUSTERS = [{"position": "bow", "power_kw": 1500.0}, {"position": "stern", "power_kw": 1000.0}]
PITCHES = [
    {"order": "full ahead", "rpm": 110.0, "pitch": 1.0, "speed_kn": {"loaded": 14.2}},
    {"order": "full astern", "rpm": 110.0, "pitch": -1.0},
]
PLANT = {"sets_kw": [5000.0, 5000.0, 5000.0], "hotel_kw": 1000.0, "motor_kw": 9500.0, "motor": "induction"}
MADE_UP = {
    "plain": {},
    "twin": {"propeller": {"count": 2}, "thrusters": THRUSTERS},
    "controllable": {"propeller": {"controllable": True}, "telegraph": PITCHES},
    "twin controllable": {"propeller": {"controllable": True, "count": 2}, "telegraph": PITCHES},
    "one pod": {"pods": {"x_m": -90.0}},
    "induction": {"plant": PLANT},
}
BOW = [Order(10, bow_thruster=1), Order(200, bow_thruster=-0.5)]
PODS = [Order(5, port_pod_deg=100, starboard_pod_deg=-20, rpm=40), Order(120, pod_deg=-200, port_rpm=60)]
TURN = [Order(20, 20), Order(200, -10)]
# The ship, her first speed, her orders, and the weather.
RUNS = {
    "bow thruster from rest": ("cruise-ship", 0, BOW, {}),
    "pods apart": ("cruise-ship", 5, PODS, {}),
    "pods together, astern": ("cruise-ship", 6, [Order(5, pod_deg=180), Order(150, 20)], {}),
    "electric crash stop": ("cruise-ship", 18, [Order(10, 10, engine="full astern")], {}),
    "induction motor": ("induction", 12, [Order(10, 15, rpm=60), Order(150, rpm=100)], {}),
    "one pod": ("one pod", 5, [Order(5, pod_deg=130), Order(150, pod_deg=-250)], {}),
    "screws apart": ("twin", 3, [Order(5, port_rpm=70, starboard_rpm=-60), Order(200, 20, rpm=40)], {}),
    "both thrusters": ("twin", 0, [*BOW, Order(220, stern_thruster=0.8)], {}),
    "pitch": ("controllable", 12, [Order(5, 15, pitch=0.4), Order(60, pitch=-0.8), Order(250, pitch=0.6)], {}),
    "pitch and screws": ("twin controllable", 4, [Order(5, pitch=-0.7, port_rpm=100, starboard_rpm=40)], {}),
    "astern": ("plain", -3, [Order(20, 30), Order(150, rpm=80)], {}),
    "power limit": ("plain", 14, [Order(5, 35, rpm=110)], {}),
    "another default model": ("mariner", 8, [Order(5, 20, rpm=-40)], {}),
    "wind": ("kvlcc2", 8, TURN, {"wind": Wind(70, 40)}),
    "veering wind": ("kvlcc2", 8, TURN, {"wind": lambda t_s, north_m, east_m: Wind(t_s / 4, 20 + t_s / 20)}),
    "current": ("kvlcc2", 8, TURN, {"current": Current(120, 1.5)}),
    "weak current": ("kvlcc2", 8, TURN, {"current": Current(120, 0.1)}),
    "depth": ("kvlcc2", 8, TURN, {"depth_m": 27.0}),
}


@cache
def ship_named(name):
    return carded(**MADE_UP[name]) if name in MADE_UP else name


@pytest.fixture
def read(tmp_path):
    def read(columns, **options):
        (tmp_path / "log.csv").write_text(csv_text(columns), encoding="utf-8")
        return wheelover.read_log(tmp_path / "log.csv", **options)

    return read


@cache
def simulated(name):
    ship, speed_kn, orders, weather = RUNS[name]
    return wheelover.simulate(ship_named(ship), orders, speed_kn=speed_kn, duration_s=400, **weather)


def table(**columns):
    return {"t_s": [0, 1, 2], "heading_deg": [10, 10, 10]} | columns


@pytest.mark.parametrize("start_s", [0, 130])
@pytest.mark.parametrize("name", RUNS)
def test_what_simulate_writes_replays_to_its_own_track(read, name, start_s):
    log = read(simulated(name).columns())
    flown = wheelover.replay(ship_named(RUNS[name][0]), log, start_s=start_s)
    assert flown.heading_rms_deg < 0.5
    assert flown.position_error_max_m < 5
    assert not log.warnings
    assert not [each for each in flown.warnings if "This log" in each]


@pytest.mark.parametrize(
    ("name", "ship", "model", "words"),
    [
        ("both thrusters", "plain", None, ["bow thruster", "stern thruster"]),
        ("screws apart", "plain", None, ["two screws apart"]),
        ("pods apart", "twin", None, ["two pods apart"]),
        ("pitch", "plain", None, ["fixed pitch"]),
        ("pods apart", "oxford", "nomoto2", ["two pods apart", "two screws apart", "engine changes"]),
        ("pods apart", "mariner", "abkowitz", ["two pods apart", "two screws apart"]),
        ("pitch", "uelen", "surge", ["pitch"]),
    ],
)
def test_a_control_that_she_or_her_model_lacks_is_named(read, name, ship, model, words):
    flown = wheelover.replay(ship_named(ship), read(simulated(name).columns()), model=model, duration_s=250)
    assert all(each in " ".join(flown.warnings) for each in words)


def test_waves_and_a_lost_set_are_named(read):
    run = wheelover.simulate("cruise-ship", [Order(5, lose_set=2)], speed_kn=8, duration_s=20, waves=Waves(40, 3))
    warnings = " ".join(read(run.columns()).warnings)
    assert "wave_height_m" in warnings and "generator set" in warnings


@pytest.mark.parametrize(
    ("header", "cells", "channel", "last"),
    [
        ("Bow thruster (%)", [0, 0, 1], "bow_thruster", 0.01),
        ("Fwd Thr", [0, 20, -80], "bow_thruster", -0.8),
        ("Aft thruster pitch, %", [0, 20, 50], "stern_thruster", 0.5),
        ("Bow thruster, % +port", [0, 20, 50], "bow_thruster", -0.5),
        ("BowThruster", ["0%", "20%", "1%"], "bow_thruster", 0.01),
        ("Propeller pitch", [0, 5, 8], "pitch", 0.08),
        ("CPP pitch [%]", [0, 20, -50], "pitch", -0.5),
        ("Pitch", [80, 80, 60], "pitch", 0.6),
        ("Шаг винта, %", [80, 80, 60], "pitch", 0.6),
        ("Azipod angle", [10, 350, 260], "rudder_deg", -100),
        ("Water depth (ft)", [100, 0, 100], "depth_m", 30.48),
    ],
)
def test_usual_headings(read, header, cells, channel, last):
    log = read(table(**{header: cells}))
    assert (log.channels[channel].values[-1], log.warnings) == (pytest.approx(last), [])


@pytest.mark.parametrize(
    "columns",
    [{"Pitch (deg)": [0.2, 0.5, 0.1]}, {"pitch_deg": [1, 0, 1]}, {"Pitch": [0.2, 0.5, 0.1], "Roll": [1, 2, 1]}],
)
def test_her_attitude_is_not_her_propellers_pitch(read, columns):
    log = read(table(**columns))
    assert (list(log.channels), log.warnings) == (["heading_deg"], [])


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Bow thruster (kW)": [0, 500, 900]}, "Bow thruster (kW)"),
        ({"Bow thruster": [0, 500, 900]}, "more than full"),
        ({"Bow thruster": ["off", "on", "on"]}, "Bow thruster"),
        ({"Thruster 3": [0, 5, 9]}, "Thruster 3"),
        ({"Propeller pitch (deg)": [0, 15, 20]}, "Propeller pitch"),
        ({"Pitch": [-2, 1, 3]}, "attitude"),
        ({"Telegraph": ["stop", "slow", "half"]}, "Telegraph"),
        ({"Depth": [9, 9, 8]}, "under the keel"),
        ({"Port rudder": [-20, -20, -20], "Stbd rudder": [20, 20, 20]}, "40° apart"),
        ({"RPM 1": [60, 60, 60], "RPM 2": [-60, -60, -60]}, "120 rpm apart"),
        ({"Rudder": [20, 20, 20], "Pod angle": [90, 90, 90]}, "steered by her pods"),
        ({"Bow thruster": [50, "", ""]}, "under half the time"),
    ],
)
def test_a_column_that_is_not_flown_is_named(read, columns, words):
    assert words in " ".join(read(table(**columns)).warnings)


def test_a_model_test_with_port_helm_positive(read):
    given = {"port_rpm": 800, "starboard_rpm": -400, "port_pod_deg": 30, "starboard_pod_deg": 10}
    given |= {"pitch": 0.5, "bow_thruster": 0.5, "depth_m": 2}
    log = read(table(**{name: [value] * 3 for name, value in given.items()}), scale=16, rudder_positive="port")
    expected = {"port_rpm": 200, "starboard_rpm": -100, "rpm": 50, "port_pod_deg": -30, "starboard_pod_deg": -10}
    expected |= {"rudder_deg": -20, "pitch": 0.5, "bow_thruster": 0.5, "depth_m": 32, "heading_deg": 10}
    assert {name: each.values[0] for name, each in log.channels.items()} == pytest.approx(expected)


def test_a_thruster_that_overcomes_the_helm_does_not_reverse_the_rudder(read):
    run = wheelover.simulate("cruise-ship", [Order(5, -10, bow_thruster=1)], speed_kn=1.5, duration_s=200)
    assert run.turned_deg[-1] > 30
    assert read(run.columns()).channels["rudder_deg"].values[-1] == pytest.approx(-10)


def test_nmea_shafts_pitch_and_thrusters(tmp_path):
    sentences = "ERRPM,S,1,100,60,A", "ERRPM,S,2,80,60,A", "ERTRD,1,100,P,-40,P,", "ERTRC,1,100,P,-90,P,,B,C"
    sentences += "ERTRD,2,-50,P,,V,", "ERTRD,4,50,P,,V,135"
    lines = [f"12:00:{second:02} ${each}" for second in range(20) for each in sentences]
    (tmp_path / "log.nmea").write_text("\n".join(lines))
    log = wheelover.read_log(tmp_path / "log.nmea")
    expected = {"rpm": 90, "starboard_rpm": 100, "port_rpm": 80, "pitch": 0.6}
    expected |= {"bow_thruster": -0.4, "stern_thruster": -0.25}
    assert {name: each.values[5] for name, each in log.channels.items()} == pytest.approx(expected)
    assert "Thruster 4" in " ".join(log.warnings)


def test_a_busy_engine_is_followed_closely_and_a_noisy_steady_one_takes_few_orders():
    random, t_s = np.random.default_rng(1), np.arange(0, 2000.0, 2)
    busy = np.repeat(random.uniform(-60, 60, 100).round(1), 10)
    controls = Controls({"rpm": Channel(t_s, busy)}, 360.0)
    assert controls.engine.at(t_s) == pytest.approx(busy, abs=1.5)
    assert len(controls.orders(600, 900)) <= 32
    assert len(Controls({"rpm": Channel(t_s, random.normal(80, 1, 1000))}, 60.0).orders(0, 2000)) <= 6


def test_a_long_turn_that_the_wind_checks_does_not_reverse_the_rudder(read):
    t_s = np.arange(0, 1800.0, 2)
    heading_deg = np.interp(t_s, [0, 100, 700, 1300, 1800], [0, 0, 135, 235, 285])
    log = read({"t_s": t_s, "heading_deg": heading_deg, "rudder_deg": 35.0 * (t_s >= 100)})
    assert (log.channels["rudder_deg"].values[-1], log.warnings) == (35, [])


def test_our_own_track_keeps_its_rudders_sign_when_the_wind_rules_her(read):
    run = wheelover.simulate("kvlcc2", TURN, speed_kn=8, duration_s=400, wind=Wind(70, 40))
    log = read(run.columns() | {"rudder_deg": -run.rudder_deg})
    assert log.channels["rudder_deg"].values[-1] == pytest.approx(10)
    assert "turns against her rudder" in " ".join(log.warnings)
