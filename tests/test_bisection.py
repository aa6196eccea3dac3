import math

import pytest

from wheelover.bisection import last_good


@pytest.mark.parametrize("sign", [1, -1])
def test_it_ends_on_the_good_side_with_the_nearest_fault(sign):
    def fault_at(value):
        return "far" if sign * value > 4 else "near" if sign * value > math.pi else None

    value, fault = last_good(fault_at, 0, sign * 10, 1e-6)
    assert 0 <= math.pi - sign * value <= 1e-6 and fault == "near"


def test_a_rounded_answer_still_holds_and_ends_the_search():
    assert last_good(lambda value: value > math.e, 0, 10, 0, lambda value: round(value, 2)) == (2.71, True)
