"""The prediction from a feed, against the rest of the simulated track that the feed was made from."""

from functools import cache

import numpy as np
import pytest

import wheelover
from tests.support.live import ORIGIN, fix, helm, run_from
from tests.support.nmea import KNOT, sentence
from wheelover import Order
from wheelover.formats.nmea.tracker import TrafficTracker
from wheelover.planning.guidance.lookahead import Motion, filtered, predict
from wheelover.traffic.own_motion import OwnHistory

TURN, CHECKED, SLOWED = (Order(60, 15),), (Order(20, 15), Order(90, -15)), (Order(60, 10, rpm=40),)


@cache
def voyage(name, orders):
    current = wheelover.Current(40, 1.5)
    return wheelover.simulate(name, orders, speed_kn=12, duration_s=720, heading_deg=350, current=current)


def predictions(name, orders, times_s, noise=0.0, rot=True, rpm=True):
    """Two minutes ahead from the filtered and from the latest readings, and the truth, at each time."""
    track, loading, tracker = voyage(name, orders), wheelover.load_ship(name).loading(None), TrafficTracker()
    velocity, luck, found = np.gradient(track.position_m), np.random.default_rng(5), []
    for t in range(max(min(times_s) - 200, 0) if orders is not TURN else 0, max(times_s) + 1):
        off, at = noise * luck.normal(size=6), track.position_m[t]
        over = velocity[t] + 0.08 * complex(*off[:2])
        rate, rudder = 60 * track.rate_deg_s[t] + 3 * off[2], track.rudder_deg[t] + 0.5 * off[3]
        lines = [
            fix(t, run_from(ORIGIN, np.angle(at, deg=True), abs(at)), np.angle(over, deg=True) % 360, abs(over) / KNOT),
            *helm((track.heading_deg[t] + 0.3 * off[4]) % 360, rate, round(rudder) if noise else rudder),
            sentence(f"IIVHW,,T,,M,{track.speed_kn[t] + 0.15 * off[5]:.1f},N,,K"),
            *([sentence(f"IIRPM,S,1,{track.rpm[t]:.0f},,A")] if rpm and "rpm" in track.channels else []),
        ]
        for line in lines:
            if (rot or "ROT" not in line) and luck.random() >= 0.2 * noise:
                tracker.feed(line, t - 0.3 * noise * luck.random())
        if t in times_s:
            seen, read = tracker.situation(t), tracker.own_readings(t, 10)
            latest = Motion(
                seen.course_deg, seen.speed_kn, *map(read.get, ("heading", "rate", "rudder", "water speed"))
            )
            paths = [predict(loading, each, 120) for each in (filtered(latest, seen.picture.own), latest)]
            assert paths[0].model, paths[0].words
            found.append(
                [*(complex(each.north_m[-1], each.east_m[-1]) for each in paths), track.position_m[t + 120] - at]
            )
    return np.array(found).T


def misses(*case, **options):
    *paths, truth = predictions(*case, **options)
    return np.abs(np.array(paths) - truth) / np.abs(truth)


@pytest.mark.parametrize("name", ["oxford", "kvlcc2"])
@pytest.mark.parametrize(("orders", "times_s"), [(TURN, (90, 100, 120, 200, 600)), (CHECKED, (125, 150, 250))])
def test_the_prediction_is_within_five_per_cent_all_through_a_turn_in_a_current(name, orders, times_s):
    assert misses(name, orders, times_s)[0].max() < 0.05


@pytest.mark.parametrize("name", ["oxford", "kvlcc2"])
def test_noisy_coarse_and_irregular_readings_do_not_make_it_jump(name):
    steady, latest, truth = predictions(name, TURN, range(200, 225), noise=1)
    assert np.abs(np.diff(steady - truth)).mean() < np.abs(np.diff(latest - truth)).mean() / 2
    assert np.abs(steady - truth).max() < 0.05 * 12 * KNOT * 120


def test_her_heading_gives_the_rate_of_turn_that_the_feed_lacks():
    assert misses("kvlcc2", TURN, (90, 200), rot=False)[0].max() < 0.05


def test_her_revolutions_show_that_she_is_slowing():
    with_rpm, without = (misses("kvlcc2", SLOWED, (150,), rpm=rpm)[0, 0] for rpm in (True, False))
    assert with_rpm < min(0.01, without / 2)


def test_a_lone_wild_reading_is_ignored_and_a_new_order_is_followed():
    history, read = OwnHistory(), []
    for t_s, angle in enumerate([0] * 20 + [30] + [0] * 10 + [20] * 5):
        history.take("rudder", t_s, (angle,))
        read.append(history.at(t_s).filtered("rudder"))
    assert read[:32] == pytest.approx([0] * 32)
    assert read[32:] == pytest.approx([20] * 4, abs=0.2)
    assert history.at(35).helm == ((-35, 0), (-4.5, 20))
    assert history.at(50).filtered("rudder") is None
