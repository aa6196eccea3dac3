"""The integrator's coefficients, against Butcher's conditions on their order."""

import numpy as np
import pytest

from wheelover.runge_kutta import DENSE, ERROR, NODES, STAGES

A, C = np.pad(STAGES, ((0, 0), (0, 1))), NODES
# Each rooted tree's stage values, its order, and its density.
TREES = [
    (C**0, 1, 1),
    (C, 2, 2),
    (C**2, 3, 3),
    (A @ C, 3, 6),
    (C**3, 4, 4),
    (C * (A @ C), 4, 8),
    (A @ C**2, 4, 12),
    (A @ A @ C, 4, 24),
    (C**4, 5, 5),
    (C**2 * (A @ C), 5, 10),
    (C * (A @ C**2), 5, 15),
    (C * (A @ A @ C), 5, 30),
    ((A @ C) ** 2, 5, 20),
    (A @ C**3, 5, 20),
    (A @ (C * (A @ C)), 5, 40),
    (A @ A @ C**2, 5, 60),
    (A @ A @ A @ C, 5, 120),
]


def misses(weights, most_order, share=1.0):
    return max(abs(weights @ each - share**order / density) for each, order, density in TREES if order <= most_order)


def test_the_step_is_of_order_five_and_its_check_of_order_four():
    assert A.sum(axis=1) == pytest.approx(C, abs=1e-13)
    assert misses(A[6], 5) < 1e-13
    assert misses(A[6] - ERROR, 4) < 1e-13 < 1e-5 < misses(A[6] - ERROR, 5)


@pytest.mark.parametrize("share", [0.2, 0.5, 0.9])
def test_the_dense_output_is_of_order_four(share):
    (first, *_, last), rest = np.eye(7), 1 - share
    weights = share * (A[6] + rest * (first - A[6] + share * (2 * A[6] - first - last + rest * DENSE)))
    assert misses(weights, 4, share) < 1e-12
