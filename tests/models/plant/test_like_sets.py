"""Sets that are solved as one give what each solved alone would."""

import numpy as np
import pytest

from tests.support.plant import MOTORS, NO_COMMANDS, NOW, cruise_ship, model_of
from wheelover import Order
from wheelover.models.environment import CALM
from wheelover.models.orders import State

UNLIKE = {"sets_kw": [11000, 5000, 9000, 7000]}
LOSSES = [Order(5, lose_set=3), Order(25, lose_set=1)]


@pytest.mark.parametrize("motor", MOTORS)
@pytest.mark.parametrize(
    ("orders", "plant", "trips"),
    [
        ([Order(5, 30), Order(30, engine="astern")], UNLIKE, 0),
        (LOSSES, UNLIKE, 2),
        (LOSSES[:1], UNLIKE | {"protections": False}, 4),
        ([Order(5 + number, lose_set=number) for number in (1, 2, 3, 4)], {}, 4),
    ],
    ids=["a turn and a stop", "two sets lost", "a blackout", "each ordered off"],
)
def test_every_channel_and_trip_is_that_of_the_sets_solved_apart(motor, orders, plant, trips):
    model, start, times_s = model_of(cruise_ship(motor=motor, **plant)), State(21.0), np.linspace(0, 80, 161)
    constants, commands, hull = model.in_environment(CALM), model.commands(orders, start), model.state_vector(start)
    whole = model.solve(constants, hull, NO_COMMANDS, NOW)[0][:, 0]
    (states, channels, report), (apart, apart_channels, apart_report) = (
        model.flight(constants, y, commands, times_s) for y in (hull, whole)
    )
    assert states.shape == apart.shape
    for name, values in apart_channels.items():
        assert channels[name] == pytest.approx(values, abs=2e-3 * np.abs(values).max() + 1e-6), name
    assert len(report.events) == trips
    # A plant that is given its states has no record of which breakers were closed, and so logs no trip.
    opened = [np.flatnonzero(apart_channels["sets_on_line"] < left) for left in range(4, 4 - trips, -1)]
    assert [each.t_s for each in report.events] == pytest.approx([times_s[each[0]] for each in opened], abs=0.5)
    assert sorted(each.set for each in report.events) == ([1, 3] if trips == 2 else [1, 2, 3, 4][:trips])
    assert (report.blackout_s is None) == (trips < 4)
    assert report.frequency_pu == pytest.approx(apart_report.frequency_pu, abs=2e-3)
