"""A published captive-test set for the whole ship, as one polynomial in u, v, r and the rudder angle."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from wheelover.errors import InputError
from wheelover.models.environment import CALM, Environment
from wheelover.models.family import Calibrated, Evidence, Family, Options
from wheelover.models.label import ModelLabel, label_for
from wheelover.models.orders import Order, State
from wheelover.models.priors import factor_priors
from wheelover.models.solver import layout
from wheelover.models.solver.model import steering_fields
from wheelover.models.solver.ordered_speed import OrderedSpeedModel
from wheelover.ship.fitted import FitRecord
from wheelover.ship.hydrodynamics import Abkowitz
from wheelover.ship.schema import Loading
from wheelover.units import KNOT_MS, Array


def _factor_for(axis: str, term: str) -> str:
    """The calibration factor that scales a term."""
    letters = term.replace("u", "")
    if axis == "x":
        return "turn_loss" if letters == "vr" else "resistance" if not letters else ""
    if set(letters) == {"d"}:
        return "rudder_force"
    linear = {"nr": "yaw_damping", "nv": "drift_moment", "yv": "drift_force"}.get(axis + letters, "")
    return linear or (
        {"n": "nonlinear_yaw", "y": "nonlinear_sway"}[axis]
        if len(letters) > 1 and "d" not in letters and term != "const"
        else ""
    )


class PolynomialModel(OrderedSpeedModel, Calibrated):
    """The ship file's `[abkowitz]` set.

    At another speed than its own it is scaled as a similar flow, with a warning.
    """

    name = "abkowitz"
    parameters = factor_priors(tested=True)

    def __init__(
        self,
        loading: Loading,
        given: Abkowitz,
        speed_loss: bool = True,
        rudder_rate_deg_s: float | None = None,
        factors: Mapping[str, float] | None = None,
    ) -> None:
        self.loading, self.given = loading, given
        stored = self.stored_factors()
        self.factors = dict(stored if factors is None else factors)
        self.known_over = FitRecord(speed_kn=[given.speed_kn] * 2)
        surge, *coupled = given.mass
        inverse = np.zeros((3, 3))
        inverse[0, 0], inverse[1:, 1:] = 1 / surge, np.linalg.inv(np.reshape(coupled, (2, 2)))
        rows: dict[tuple[int, ...], Array] = {}
        for column, axis in enumerate("xyn"):
            for term, value in getattr(given, axis).items():
                powers = tuple(0 if term == "const" else term.count(letter) for letter in "uvrd")
                if speed_loss or axis != "x" or not any(powers[1:]):
                    rows.setdefault(powers, np.zeros(3))[column] += value * self.factors.get(
                        _factor_for(axis, term), 1.0
                    )
        if not rows.get((0, 0, 0, 1), np.zeros(3))[2] > 0:
            raise InputError(
                f"{loading.key('abkowitz')}.n needs a positive term d: starboard rudder is positive. "
                "Change the odd terms' signs."
            )
        # Each row is a term's four powers, and the three accelerations that it gives.
        self.terms = np.array([[*powers, *inverse @ forces] for powers, forces in rows.items()])
        self.constants = np.zeros(1, layout.POLYNOMIAL)
        fields = steering_fields(loading, rudder_rate_deg_s, abs(float((inverse @ rows[0, 0, 0, 1])[2])))
        fields |= {"count": len(rows), "neutral": math.radians(self.factors.get("neutral_rudder_deg", 0.0))}
        for name, value in fields.items():
            self.constants[name] = value
        self.constants["terms"][0, : len(rows)] = self.terms

    @classmethod
    def evidence(cls, loading: Loading, name: str) -> Evidence | None:
        """Its tests, or a calibration."""
        return cls.calibration_evidence(loading, name, tested=True)

    @classmethod
    def build(cls, loading: Loading, name: str, options: Options) -> Family:
        """The set in the ship file."""
        assert loading.condition.abkowitz is not None
        return cls(loading, loading.condition.abkowitz, options.speed_loss, options.rudder_rate_deg_s)

    def with_parameters(self, values: Mapping[str, float]) -> "PolynomialModel":
        """The same ship under other calibration factors."""
        options = self.options
        other = PolynomialModel(
            self.loading, self.given, options.speed_loss, options.rudder_rate_deg_s, {**self.factors, **values}
        )
        other.set_options(options)
        other.overridden = {**self.overridden, **values}
        return other

    @staticmethod
    @cache
    def kernel() -> Callable[..., None]:
        """The compiled entry point."""
        from wheelover.models.polynomial.compiled import fly

        return fly

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model, whose coefficients are all the ship file's."""
        constants = {"speed_kn": self.given.speed_kn, "rudder_rate_deg_s": self.rudder_rate_deg_s}
        return label_for(
            self.loading,
            self.name,
            "measured",
            constants | {f"factor.{name}": each for name, each in self.factors.items()},
        )

    def steady(
        self, speed_kn: float, heading_deg: float, environment: Environment, engine_of: State | None = None
    ) -> State | None:
        """The straight run, with the drift and helm that her screw's bias needs."""
        from scipy.optimize import root

        solved = root(
            lambda x: np.prod(np.array([x[0], x[1], 0.0, x[2]]) ** self.terms[:, :4], axis=1) @ self.terms[:, 4:],
            np.zeros(3),
            tol=1e-12,
        )
        if np.abs(solved.fun).max() > 1e-9 or np.abs(solved.x).max() > 0.5:
            return None
        slowed, sway, helm = solved.x.tolist()
        ahead, helm_deg = math.sqrt(1 - sway**2), math.degrees(helm + self.constants["neutral"][0])
        return State(
            speed_kn * ahead,
            heading_deg,
            sway_ms=sway * speed_kn * KNOT_MS,
            rudder_deg=helm_deg,
            ordered_speed_kn=speed_kn * (ahead - slowed),
        )
