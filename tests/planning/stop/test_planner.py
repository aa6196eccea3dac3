import numpy as np
import pytest

import wheelover
from tests.support.flown_plans import stop_misses
from tests.support.reference import KNOT
from wheelover import Current, InputError
from wheelover.models.surge.model import ground_stop_rule_of_thumb
from wheelover.models.surge.riccati import SurgeLaw


def plan(**options):
    asked = {"track_deg": 0, "speed_kn": 9.15 / KNOT, "distance_m": 5000} | options
    return wheelover.plan_stop(wheelover.load_ship("uelen"), **asked)


@pytest.mark.parametrize("seed", range(32))
def test_a_random_stop_ends_where_it_says(seed):
    assert stop_misses(seed)[0] < 2


@pytest.mark.parametrize(("set_deg", "exact_m", "thumb_m"), [(0, 1667, 1733), (180, 748, 868)])
def test_stops_over_the_ground_give_the_check_values(set_deg, exact_m, thumb_m):
    assert round(plan(over_ground=True, current=Current(set_deg, 1.54 / KNOT)).braking_distance_m) == exact_m
    law = SurgeLaw(1.1 * 22.1e6, 8215, 0, 590_700)
    assert ground_stop_rule_of_thumb(law, 1234.6, 9.15, 1.54 if set_deg == 0 else -1.54) == pytest.approx(
        thumb_m, abs=1
    )


def test_one_heading_is_the_closed_form():
    stop = plan(current=Current(60, 2))
    angle = np.arcsin(2 * KNOT * (stop.end_s - stop.start_s) * np.sin(np.radians(60)) / 1142.42)
    assert stop.orders[-1].heading_deg == pytest.approx(360 - np.degrees(angle), abs=1e-3)


def test_holding_the_track_stays_on_the_line_until_the_cap_and_reports_the_rest():
    stop = plan(current=Current(90, 2), steer="track")
    steerable = stop.track.surge_ms > 2 * KNOT / np.sin(np.radians(45))
    assert np.abs(stop.track.east_m[steerable]).max() < 1
    assert stop.orders[-1].heading_deg == pytest.approx(315)
    # From the cap she slows almost evenly, so she makes good half of the cross current.
    assert stop.drift_m == pytest.approx(KNOT * (stop.end_s - stop.orders[-1].t_s), rel=0.02)
    assert "drifts" in stop.warnings[0]


def test_each_alternative_to_a_late_stop_fits():
    late = plan(distance_m=800)
    assert (late.feasible, late.nearest.distance_m) == (False, 1143)
    assert plan(distance_m=800, speed_kn=late.nearest.speed_kn).feasible
    assert not plan(distance_m=800, speed_kn=late.nearest.speed_kn + 0.5).feasible


def test_what_the_current_forbids_is_said():
    assert "cannot make good" in plan(speed_kn=3, current=Current(90, 4)).reason
    assert "no one heading" in plan(speed_kn=5, current=Current(90, 4)).reason
    assert "never slows" in plan(engine="stop", over_ground=True, final_speed_kn=1, current=Current(0, 2)).reason
    with pytest.raises(InputError, match="never quite stops"):
        plan(engine="stop", final_speed_kn=0)


@pytest.mark.parametrize("final_kn", [8, 10])
def test_a_final_speed_over_the_ground_that_she_does_not_exceed_is_refused(run, final_kn):
    line = "stop elqui --track 0 --speed 12 --distance 5000m --over-ground --current 180/4 --final-speed"
    outcome = run(line, final_kn)
    assert outcome.code == 3
    assert "she makes only 8 kn over the ground" in outcome.out
