import math
import re

import numpy as np
import pytest

import wheelover
from tests.support.flown_plans import ENCOUNTERS, evasion_miss
from tests.support.reference import closest_approach, fly_linear
from tests.support.ships import PUBLISHED_ROW, turning_ship
from wheelover import Target
from wheelover.models.orders import delayed

NM = 1852
CROSSING = Target(45, 6 * NM, 270, 21)


def plan(*targets, ship=None, **options):
    asked = {"course_deg": 0, "speed_kn": 21, "cpa_m": NM, "rudder_deg": 10} | options
    return wheelover.plan_avoid(ship or turning_ship(), targets=targets, **asked)


def least_range(orders, targets, end_s=4000):
    flown = fly_linear(orders, PUBLISHED_ROW, 0, 21, end_s, 175)
    return min(closest_approach(flown, target, end_s) for target in targets)


def converging(rng, count):
    """Targets that would each pass within a mile or so, some minutes from now."""
    targets = []
    for _ in range(count):
        t_s, course, speed = rng.uniform(400, 1500), rng.uniform(40, 320), rng.uniform(0, 25)
        there = (
            21 * NM / 3600 * t_s
            + complex(*rng.normal(0, 1200, 2))
            - speed * NM / 3600 * t_s * np.exp(1j * np.radians(course))
        )
        targets.append(Target(np.degrees(np.angle(there)) % 360, abs(there), course, speed))
    return targets


@pytest.mark.parametrize("kind", ENCOUNTERS)
@pytest.mark.parametrize("seed", range(4))
def test_the_governing_target_passes_at_the_distance_asked(kind, seed):
    assert -0.5 < evasion_miss(kind, seed) < 10


def test_an_instant_turn_gives_the_relative_motion_formula():
    nimble = turning_ship(rate_deg_s=80, t1_s=0.0, t2_s=0.0)
    evasion = plan(Target(30, 5 * NM, 240, 12), ship=nimble, min_alteration_deg=0, speed_loss=False, cpa_m=1.5 * NM)
    relative = math.radians(30) + math.asin(1.5 / 5)
    expected = relative + math.asin(math.sin(math.radians(240) - relative) * 12 / 21)
    assert evasion.course_deg == pytest.approx(math.degrees(expected), abs=0.05)


@pytest.mark.parametrize("seed", range(8))
def test_many_targets_all_clear_and_no_smaller_alteration_does(seed):
    targets = converging(np.random.default_rng(seed), 6)
    evasion = plan(*targets, cpa_m=900)
    assert evasion.feasible
    assert least_range(evasion.orders, targets) > 899.5
    assert least_range(evasion.orders + evasion.resume.orders, targets) > 899.5
    assert least_range(delayed(evasion.orders, evasion.latest_start_s), targets) > 899.5
    for smaller in np.arange(30, evasion.alteration_deg - 0.3, 2):
        assert not plan(*targets, cpa_m=900, alter_deg=smaller, start_s=0).feasible


def test_the_latest_start_and_the_time_to_resume_are_on_the_edge():
    evasion = plan(CROSSING)
    assert (evasion.alteration_deg, evasion.start_s) == (30, 0)
    assert least_range(delayed(evasion.orders, evasion.latest_start_s + 2), [CROSSING]) < NM
    assert least_range(evasion.orders + delayed(evasion.resume.orders, -3), [CROSSING]) < NM
    assert evasion.track.t_s[-1] > evasion.targets[0].tcpa_s


@pytest.mark.parametrize(
    ("target", "names"),
    [
        (Target(0, 8 * NM, 180, 12), ("head-on", "both alter")),
        (CROSSING, ("crossing", "give way")),
        (Target(315, 6 * NM, 90, 21), ("crossing", "stand on")),
        (Target(0, 3 * NM, 0, 8), ("overtaking", "give way")),
        (Target(180, 3 * NM, 0, 30), ("being overtaken", "stand on")),
        (Target(0, 3 * NM, 0, 0), ("stopped target", "give way")),
    ],
)
def test_encounters_are_named(target, names):
    evasion = plan(target)
    assert (evasion.targets[0].encounter, evasion.targets[0].role) == names
    assert any("stand-on" in warning for warning in evasion.warnings) == (names[1] == "stand on")


def test_port_is_taken_only_when_starboard_is_shut_and_is_said():
    wall = [Target(bearing, 3 * NM, 0, 0) for bearing in range(0, 181, 15)]
    evasion = plan(*wall)
    assert evasion.alteration_deg < 0
    assert "Only a turn to port" in evasion.warnings[0]
    assert least_range(evasion.orders, wall) > NM


@pytest.mark.parametrize("target", [Target(90, 2 * NM, 0, 21), Target(180, 2 * NM, 180, 5), Target(170, 900, 180, 5)])
def test_equal_velocities_and_opening_ranges_order_nothing(target):
    evasion = plan(target)
    assert (evasion.feasible, evasion.orders, evasion.course_deg) == (True, [], 0)
    assert evasion.targets[0].cpa_m == pytest.approx(target.range_m)
    assert bool(evasion.warnings) == (target.range_m < NM)


def test_what_cannot_be_cleared_gives_the_widest_pass():
    near = Target(0, 1.3 * NM, 180, 25)
    evasion = plan(near)
    assert not evasion.feasible
    assert least_range(evasion.orders, [near]) == pytest.approx(evasion.nearest.cpa_m, abs=1)
    assert plan(near, cpa_m=evasion.nearest.cpa_m - 2).feasible
    assert not plan(near, cpa_m=evasion.nearest.cpa_m + 10).feasible
    assert "already inside" in plan(Target(10, 1500, 180, 10)).reason
    assert "stopped" in plan(Target(0, 3 * NM, 180, 10), speed_kn=0).reason


def test_too_late_a_start_gives_the_start_that_would_do():
    late = plan(CROSSING, start_s=700, alter_deg=40)
    assert not late.feasible
    assert plan(CROSSING, start_s=late.nearest.start_s, alter_deg=40).feasible


def test_the_pass_that_would_fit_can_be_asked_for_and_a_ship_that_is_opening_does_not_limit_it(run):
    line = "avoid oxford --course 0 --speed 21 --target 0/1.3nm/180/25 --target 180/300m/180/10 --cpa"
    metres, cables = re.search(r"would fit: a pass at (\d+) m \((\S+) cbl", run(line, "1nm").out).groups()
    assert int(metres) > 300
    assert [run(line, each).code for each in (f"{metres}m", f"{cables}cbl", f"{int(metres) + 10}m")] == [0, 0, 3]


@pytest.mark.parametrize("targets", [CROSSING, [(45, 9000, 270, 12)], "045/6nm/270/21", None])
def test_what_is_no_list_of_targets_is_refused(targets):
    with pytest.raises(wheelover.InputError, match="give a list of Targets"):
        wheelover.plan_avoid("oxford", course_deg=0, speed_kn=21, cpa_m=NM, targets=targets)


def test_one_caveat_is_not_taken_letter_by_letter():
    assert plan(caveats="the radar is off").doubts == ["the radar is off"]
