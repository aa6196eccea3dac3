from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import wheelover
from tests.support.damage import dead, false_wind, frozen, reversed_rudder, with_values
from tests.support.data import ROOT
from tests.support.response import log_of, noisy_nomoto_log, nomoto_record
from wheelover import Current, InputError, Order, Wind, read_log
from wheelover.fitting.soundness import check_log
from wheelover.ship.reading import ship_text

OXFORD = sorted((ROOT / "examples" / "oxford").glob("*.csv"))
ZIGZAG = (Order(60, 20), Order(200, -20), Order(480, 20), Order(800, -20), Order(1100, 0))
BREEZE = Wind(70, 25)


@cache
def simulated(orders=ZIGZAG, ship="kvlcc2", speed_kn=14, duration_s=1300, wind=BREEZE, current=None):
    track = wheelover.simulate(
        ship, orders, speed_kn=speed_kn, duration_s=duration_s, step_s=2, wind=wind, current=current, model="mmg"
    )
    names = "north_m", "east_m", "surge_ms", "sway_ms", "rate_deg_s", "rudder_deg", "rpm"
    channels = {name: getattr(track, name).round(3) for name in names}
    channels |= {"wind_from_deg": wind.from_deg, "wind_speed_kn": wind.speed_kn} if wind else {}
    return log_of("trial", track.t_s, heading_deg=track.turned_deg.round(1), **channels)


def only(log, *names):
    return replace(log, channels={name: log.channels[name] for name in names})


def gusty(log):
    noisy, count = np.random.default_rng(1).normal, len(log.channels["wind_from_deg"].t_s)
    return with_values(log, wind_from_deg=noisy(70, 5, count), wind_speed_kn=noisy(25, 2, count))


@pytest.mark.parametrize(("folder", "length_m", "count"), [("esso-osaka", 325, 29), ("kvlcc2", 320, 11)])
def test_no_real_log_is_doubted(data, folder, length_m, count):
    logs = [read_log(path, rudder_positive="starboard") for path in (data / folder).glob("*.csv")]
    assert [check_log(log, length_m) for log in logs] == [[]] * count


@pytest.mark.parametrize("path", OXFORD, ids=lambda path: path.stem)
def test_a_table_of_one_held_helm_passes_unless_its_sign_is_wrong(path):
    assert check_log(read_log(path), 175) == []
    with pytest.raises(InputError, match="sign is wrong"):
        check_log(read_log(path, rudder_positive="port"), 175)


@pytest.mark.parametrize(
    "case",
    [
        {},
        {"current": Current(100, 3)},
        {"orders": (Order(0, 35),), "current": Current(100, 3), "duration_s": 3000},
        {"orders": (Order(0, heading_deg=0),), "wind": Wind(60, 50), "current": Current(90, 2)},
        {"orders": (Order(30, -5),), "wind": Wind(80, 55), "speed_kn": 6, "duration_s": 4000},
        {"orders": (Order(30, 0, engine="stop"),), "duration_s": 4000},
        {"orders": (Order(30, 20, engine="astern"), Order(1500, -20), Order(2000, 20)), "duration_s": 2500},
        {
            "orders": (Order(10, 0, bow_thruster=1), Order(300, bow_thruster=-1)),
            "ship": "cruise-ship",
            "speed_kn": 0,
            "wind": None,
        },
    ],
    ids=["zigzag", "current", "circles", "steered", "blown against her helm", "coasting", "astern", "thruster"],
)
def test_no_simulated_log_is_doubted(case):
    log = simulated(**case)
    assert check_log(log, 320) == []
    assert check_log(only(log, "heading_deg", "rudder_deg", "surge_ms", "rpm"), 320) == []


@pytest.mark.parametrize(
    "names",
    [
        ["heading_deg"],
        ["heading_deg", "rate_deg_s"],
        ["rate_deg_s"],
        ["rudder_deg"],
        ["surge_ms"],
        ["sway_ms"],
        ["north_m", "east_m"],
        ["east_m"],
    ],
    ids=" ".join,
)
def test_a_dead_or_frozen_sensor_is_named_with_the_time_that_it_stopped(names):
    with pytest.raises(InputError, match=rf"^trial: .*\({names[0]}\) stays at 0 throughout.* is dead"):
        check_log(dead(simulated(), *names), 320)
    since = r"7\d" if names == ["rudder_deg"] else "130"  # the helm was already held
    with pytest.raises(InputError, match=rf"^trial: .*\({names[0]}\) stays at .* from {since} to 1300 s"):
        check_log(frozen(simulated(), *names, share=0.1), 320)


def test_a_dead_sensor_may_still_be_noisy():
    noise = np.random.default_rng(2).normal(0, 0.01, 651)
    with pytest.raises(InputError, match=r"\(rate_deg_s\) stays at 0 throughout"):
        check_log(with_values(simulated(), rate_deg_s=noise), 320)


def test_revolutions_at_zero_while_she_holds_her_speed():
    with pytest.raises(InputError, match=r"\(rpm\) stays at 0 throughout, though she holds"):
        check_log(dead(simulated((Order(0, heading_deg=20),)), "rpm"), 320)


def test_a_compass_that_freezes_in_a_table_with_nothing_else():
    with pytest.raises(InputError, match=r"\(heading_deg\).*helm is still over"):
        check_log(frozen(read_log(OXFORD[2]), "heading_deg"), 175)


def test_a_repeated_starting_speed_beside_positions_is_only_a_warning():
    log = only(simulated(), "heading_deg", "rudder_deg", "north_m", "east_m")
    log.channels.update(log_of("", log.channels["north_m"].t_s, speed_kn=14).channels)
    assert ["speed at the start" in each for each in check_log(log, 320)] == [True]


def test_an_anemometer_that_stops():
    log = gusty(simulated())
    assert check_log(log, 320) == []
    with pytest.raises(InputError, match=r"\(wind_speed_kn\).* from 650 to 1300 s"):
        check_log(frozen(log, "wind_speed_kn"), 320)
    assert "(wind_from_deg) never changes" in check_log(dead(log, "wind_from_deg"), 320)[0]


@pytest.mark.parametrize(
    ("from_bow", "apparent", "cause"),
    [(True, False, "it is measured from the bow"), (False, True, "apparent wind, and"), (True, True, "wind, measured")],
)
def test_a_wind_that_is_not_true_is_told_apart(from_bow, apparent, cause):
    with pytest.raises(InputError, match=rf"\(wind_from_deg\).*{cause}.*--wind"):
        check_log(false_wind(gusty(simulated()), from_bow, apparent), 320)


def test_a_reversed_rudder_on_a_slow_ship_and_on_a_quick_one():
    quick = noisy_nomoto_log(nomoto_record(), 1)
    assert check_log(quick, 150) == []
    for log, length_m in ((simulated(), 320), (quick, 150)):
        with pytest.raises(InputError, match=r"\(rudder_deg\).*--rudder-positive"):
            check_log(reversed_rudder(log), length_m)


@pytest.mark.parametrize("t_s", [[0], [0, 1e-6, 2e-6, 3e-6, 4e-6], [0, 1, 2, 3, 1e9], np.arange(9) * 1e8])
def test_odd_times_cost_nothing(t_s):
    channels = dict.fromkeys(simulated().channels, 1.0) | {"rpm": 0.0, "surge_ms": 0.0}
    assert check_log(log_of("odd", np.array(t_s, float), **channels), 320) == []


@pytest.mark.parametrize(
    ("damage", "options", "cause"),
    [
        (lambda log: dead(simulated((Order(0, 0),), wind=None), "rudder_deg"), "", "no manoeuvre"),
        (lambda log: frozen(log, "heading_deg"), "", "sensor froze"),
        (lambda log: false_wind(log, from_bow=True, apparent=False), "", "from the bow"),
        (lambda log: log, "--rudder-positive port", "sign is wrong"),
    ],
)
def test_a_refused_log_is_named_and_the_ship_file_stays_as_it_was(run, tmp_path, damage, options, cause):
    (ship := tmp_path / "ship.toml").write_text(before := ship_text("kvlcc2"), "utf-8")
    for name, log in (("good.csv", simulated()), ("bad.csv", damage(simulated()))):
        columns = [log.channels["rudder_deg"].t_s, *(each.values for each in log.channels.values())]
        np.savetxt(name, np.transpose(columns), "%.3f", ",", header=",".join(["t_s", *log.channels]), comments="")
    outcome = run(f"fit {'good.csv' * (not options)} bad.csv --ship ship.toml --out ship.toml {options}")
    said = " ".join(outcome.err.split())
    assert (outcome.code, "bad.csv" in said, cause in said) == (2, True, True), said
    assert ship.read_text("utf-8") == before
