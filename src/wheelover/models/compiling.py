"""Compiling every model before it is first asked for."""

import numpy as np

from wheelover.models.polynomial.model import PolynomialModel
from wheelover.models.response.model import ResponseModel
from wheelover.models.simulation import simulate
from wheelover.models.solver.layout import POLYNOMIAL, RESPONSE


def compile_models() -> None:
    """The most used come first."""
    simulate("kvlcc2", speed_kn=10, duration_s=1, model="mmg")
    none = np.empty((0, 0))
    for family, record in ((ResponseModel, RESPONSE), (PolynomialModel, POLYNOMIAL)):
        family.kernel()(np.empty(0, record), none, none, none, none, np.empty((0, 0, 0)), none, none)
    simulate("cruise-ship", speed_kn=10, duration_s=1, model="mmg")
