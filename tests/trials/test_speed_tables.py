import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import wheelover
from tests.support.published import ELQUI, UELEN_TRIAL_M, UELEN_TRIAL_MIN
from tests.support.reference import KNOT
from tests.support.ships import changed
from wheelover import InputError, speed_table
from wheelover.models.surge.model import SurgeModel
from wheelover.models.surge.riccati import SurgeLaw

UELEN, ELQUI_SHIP = wheelover.load_ship("uelen"), wheelover.load_ship("elqui")


@pytest.mark.parametrize(("manoeuvre", "condition", "first", "last", "bands", "cables", "minutes"), ELQUI)
def test_elqui_gives_her_published_tables(manoeuvre, condition, first, last, bands, cables, minutes):
    table = speed_table(
        ELQUI_SHIP, manoeuvre, from_kn=first / KNOT, to_kn=last / KNOT, bands=bands, condition=condition
    )
    assert (table.distance_m / 185.2, table.time_s / 60) == pytest.approx((cables, minutes), rel=0.015)


def test_uelen_gives_the_check_values_and_her_sea_trial():
    table = speed_table(UELEN, "crash-stop", from_kn=9.15 / KNOT)
    assert (round(table.distance_m, 1), round(table.time_s / 60, 2)) == (1142.4, 4.79)
    assert (table.distance_m, table.time_s / 60) == pytest.approx((UELEN_TRIAL_M, UELEN_TRIAL_MIN), rel=0.1)
    times, distances = SurgeModel(UELEN.loading(), "tapered").run("astern", 9.15).by_bands([9.15, *range(8, -1, -1)])
    assert (round(distances[-1]), round(times[-1] / 60, 2)) == (1151, 4.80)


def test_coasting_is_the_closed_form():
    table = speed_table(UELEN, "coast", from_kn=16)
    reach = 1.1 * 22.1e6 / (8215 + 125 * 6.3**2 * 0.6 * 0.71)
    assert table.distance_m == pytest.approx(reach * math.log(4))
    assert table.time_s == pytest.approx(reach / (16 * KNOT) * 3)


@pytest.mark.parametrize("manoeuvre", ["crash-stop", "coast", "accelerate", "slow-down"])
def test_many_bands_close_on_the_exact_answer(manoeuvre):
    exact, banded = (speed_table(ELQUI_SHIP, manoeuvre, bands=bands) for bands in (None, 2000))
    assert (banded.distance_m, banded.time_s) == pytest.approx((exact.distance_m, exact.time_s), rel=1e-5)
    assert exact.track.north_m[-1] == pytest.approx(exact.distance_m)


@given(st.floats(1e3, 1e5), st.floats(-2e5, 2e5), st.floats(-1e6, 1e6), st.floats(0, 12), st.floats(0, 12))
def test_the_closed_forms_agree_with_quadrature(drag, slope, thrust, first, last):
    law = SurgeLaw(2e7, drag, slope, thrust)
    pushing = np.polyval([drag, slope, thrust], np.linspace(first, last, 200)) * np.sign(first - last)
    if pushing.min() > 1e3:
        t_s = quad(lambda v: 2e7 / np.polyval([drag, slope, thrust], v), last, first)[0]
        distance = quad(lambda v: 2e7 * v / np.polyval([drag, slope, thrust], v), last, first)[0]
        assert law.time_to(first, last) == pytest.approx(t_s, rel=1e-6, abs=1e-6)
        assert np.ravel(law.after(first, np.array([t_s]))) == pytest.approx([last, distance], rel=1e-5, abs=1e-5)
    elif pushing.min() < -1e3 and abs(first - last) > 1e-3:
        assert law.time_to(first, last) == math.inf


def test_a_stated_reversal_time_is_spent_coasting():
    ship = changed("uelen", {"conditions.loaded.braking.law": None, "conditions.loaded.braking.reversal_time_s": 60})
    stop, coast = (speed_table(ship, name).track for name in ("crash-stop", "coast"))
    for t_s, same in ((59, True), (70, False)):
        speeds = [np.interp(t_s, track.t_s, track.speed_kn) for track in (stop, coast)]
        assert (abs(speeds[0] - speeds[1]) < 0.01) == same


@pytest.mark.parametrize("law", ["constant", "tapered", "delayed"])
def test_a_measured_crash_stop_calibrates_each_law(law):
    ship = changed("uelen", {"conditions.loaded.crash_stop": {"speed_kn": 17.786, "distance_m": 1215, "time_s": 294}})
    table = speed_table(ship, "crash-stop", law=law)
    assert (table.distance_m, table.time_s) == pytest.approx((1215, 294), rel=1e-3)
    assert table.model.basis == "measured"


def test_a_measured_coast_down_replaces_the_estimate():
    ship = changed("elqui", {"conditions.loaded.coast_down": {"speed_kn": 14, "final_speed_kn": 5, "distance_m": 3500}})
    assert speed_table(ship, "coast", from_kn=14, to_kn=5).distance_m == pytest.approx(3500)


def test_an_impossible_trial_is_refused():
    ship = changed("uelen", {"conditions.loaded.crash_stop": {"speed_kn": 17.8, "distance_m": 1215, "time_s": 4.9}})
    with pytest.raises(InputError, match="crash_stop contradict"):
        speed_table(ship, "crash-stop")


def test_half_astern_thrust_goes_as_the_square_of_the_revolutions():
    full, half = (speed_table(ELQUI_SHIP, "crash-stop", order=name).model.constants for name in ("full", "Half Astern"))
    assert half["astern_thrust_n"] / full["astern_thrust_n"] == pytest.approx((69 / 80) ** 2)


def test_an_unusual_froude_number_is_warned_of():
    assert "Froude" in speed_table(ELQUI_SHIP, "crash-stop", from_kn=35).warnings[0]
    assert not speed_table(ELQUI_SHIP, "crash-stop").warnings


def test_the_whole_time_is_in_minutes_and_seconds(run):
    minutes, seconds = divmod(round(run("table elqui crash-stop --json").json["time_s"]), 60)
    assert run("table elqui crash-stop").out.splitlines()[1].endswith(f" in {minutes} min {seconds} s.")
