"""A corridor's ships are conned alike by NumPy and by compiled code."""

import numpy as np
import pytest

import wheelover
from tests.support.data import ROOT
from wheelover.planning.conning import following


@pytest.mark.parametrize(("ship", "speed_kn", "drift_kn"), [("oxford", 21, 1), ("kvlcc2", 15, 2), ("elqui", 5, 4)])
def test_both_ways_give_one_answer(monkeypatch, ship, speed_kn, drift_kn):
    side_by_side, compared = following._side_by_side, []

    def both(packed, marks):
        found = side_by_side(packed, marks)
        compared.append(np.abs(found - one_by_one(packed, marks)).max())
        return found

    one_by_one = following._one_by_one
    for name in ("_side_by_side", "_one_by_one"):
        monkeypatch.setattr(following, name, both)
    route = wheelover.read_route(ROOT / "examples" / "route.csv")
    doubt = wheelover.Doubt(current_kn=drift_kn, order_s=5, members=40)
    wheelover.plan_route(ship, route, speed_kn=speed_kn, current=wheelover.Current(120, 1), corridor=doubt)
    assert len(compared) >= 4
    assert max(compared) < 1e-10
