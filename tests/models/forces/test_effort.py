"""How much work a flight takes, counted by how often it asks for the current; and flights in a batch."""

import numpy as np
import pytest

import wheelover
from tests.support.ships import changed
from wheelover import Order, State
from wheelover.models.ensemble import members
from wheelover.models.environment import CALM
from wheelover.models.solver import model as solver


def evaluations(ship, orders, duration_s):
    asked = []
    wheelover.simulate(
        ship, orders, speed_kn=15, duration_s=duration_s, step_s=1e4, current=lambda t, *_: asked.append(t)
    )
    return np.array(asked)


def test_a_steady_course_takes_long_steps():
    asked = evaluations(wheelover.load_ship("kvlcc2"), [Order(0, heading_deg=40)], 10_000)
    # Six evaluations make a step, and her gear alone would hold a step to 8 s.
    assert 6 * 5000 / (asked > 5000).sum() > 16


def test_trials_are_refused_at_once_if_her_power_is_in_megawatts():
    with pytest.raises(wheelover.InputError, match=r"power_kw is 30, .* at 15.5 kn. Is it in megawatts"):
        wheelover.run_trials(changed("kvlcc2", {"power_kw": 30}))
    assert wheelover.run_trials(changed("kvlcc2", {"power_kw": 3000}), only=["turning"]).warnings


@pytest.mark.parametrize("cores", [1, 3])
def test_a_batch_on_several_cores_is_each_ship_flown_alone(monkeypatch, cores):
    for module in ("wheelover.cores", solver.__name__):
        monkeypatch.setattr(f"{module}.usable_cores", lambda: cores)
    ships = members(wheelover.make_model("kvlcc2"), 37, np.random.default_rng(0))
    orders, start, times_s = [Order(0, 20), Order(90, heading_deg=50)], State(12), np.linspace(0, 400, 9)
    fleet = ships[0].fleet(ships)
    together = fleet.motion(fleet.prepare(orders, start, CALM), [start], times_s)
    assert together[:, 1].tolist() == [ship.fly(orders, start, times_s).east_m.tolist() for ship in ships]
