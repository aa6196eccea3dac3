"""What was done with her controls in a stretch of a log, as orders that a model can fly."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from wheelover.fitting.log import Channel
from wheelover.fitting.signals import noise_of, straight_pieces
from wheelover.models.abilities import Ability
from wheelover.models.orders import Order, State
from wheelover.units import Array

SCREWS, PODS = ("port_rpm", "starboard_rpm"), ("port_pod_deg", "starboard_pod_deg")
THRUSTERS = ("bow_thruster", "stern_thruster")
# Each control but the helm, and the field of an order that says how fast it moves.
_RATES = {
    **dict.fromkeys(("rpm", *SCREWS), "engine_rate_rpm_s"),
    **dict.fromkeys(PODS, "rudder_rate_deg_s"),
    **dict.fromkeys(THRUSTERS, "thruster_rate_s"),
    "pitch": "pitch_rate_s",
}
# How closely a record is followed: an angle in degrees, and anything else as a share of its range.
_WITHIN_DEG, _WITHIN_SHARE = 0.15, 0.003
# Revolutions, pitch or thrust that change by less than this share are steady.
_STEADY = 0.01


class Controls:
    """The controls among those channels. `length_s` is the time in which she runs her own length.

    Twin screws and pods are given both as their mean and, if they were worked apart, each by itself. A model's
    `from_log` keeps whichever it can fly.
    """

    def __init__(self, channels: Mapping[str, Channel], length_s: float) -> None:
        self.channels, self.length_s = channels, length_s

    @cached_property
    def helm(self) -> Channel:
        """The rudder's angle, as a few straight lines."""
        if "rudder_deg" not in self.channels:
            return Channel(np.array([0.0]), np.array([0.0]))
        return self._pieces("rudder_deg")

    @cached_property
    def engine(self) -> Channel | None:
        """The revolutions, as a few straight lines. They are negative astern, whether by the shaft or by its pitch."""
        return self._pieces("rpm") if "rpm" in self.channels else None

    @cached_property
    def machinery(self) -> dict[str, Channel]:
        """Every control but the helm as a few straight lines, less idle thrusters and twins that are worked as one."""
        found = {"rpm": self.engine} if self.engine else {}
        for twins in (SCREWS, PODS):
            if all(name in self.channels for name in twins):
                port, starboard = map(self._pieces, twins)
                t_s = np.union1d(port.t_s, starboard.t_s)
                if np.abs(port.at(t_s) - starboard.at(t_s)).max() > 3 * self._tolerance(twins[0]):
                    found |= dict(zip(twins, (port, starboard), strict=True))
        shares = {name: self._pieces(name) for name in ("pitch", *THRUSTERS) if name in self.channels}
        return found | {
            name: each for name, each in shares.items() if name == "pitch" or np.abs(each.values).max() > _STEADY
        }

    @cached_property
    def helm_only(self) -> bool:
        """Whether nothing but the helm was worked."""
        return all(
            name in ("rpm", "pitch") and np.ptp(each.values) <= _STEADY * np.abs(each.values).max()
            for name, each in self.machinery.items()
        )

    @property
    def needs(self) -> list[Ability]:
        """`ENGINE` if she stopped her screw, went astern, or used a control for which only such a model has a part."""
        driven = any(
            each.values.min() <= 0 if name == "rpm" else name != "pitch" or np.ptp(each.values) > _STEADY
            for name, each in self.machinery.items()
        )
        return [Ability.ENGINE] * bool(driven)

    def _tolerance(self, name: str) -> float:
        if name.endswith("_deg"):
            return _WITHIN_DEG
        if not name.endswith("rpm"):
            return _WITHIN_SHARE
        records = (self.channels[each] for each in (SCREWS if name in SCREWS else [name]))
        return _WITHIN_SHARE * max(float(np.abs(each.values).max()) for each in records) + 1e-6

    def _pieces(self, name: str) -> Channel:
        t_s, values = self.channels[name].t_s, self.channels[name].values
        if name.endswith("rpm") and "pitch" in self.channels:
            values = np.where(self.channels["pitch"].at(t_s) < 0, -np.abs(values), values)
        pieces = straight_pieces(Channel(t_s, values), self._tolerance(name), _noise_between_moves(values))
        # A fitted line may overshoot, and so turn a stopped screw astern.
        return Channel(pieces.t_s, np.clip(pieces.values, values.min(), values.max()).round(8))

    def set(self, motion: State, t_s: float) -> State:
        """That motion, with each control as it stood at that time."""
        settings: dict[str, Any] = {name: float(each.at(t_s)) for name, each in self.machinery.items()}
        return replace(motion, rudder_deg=float(self.helm.at(t_s)), rpm=settings.pop("rpm", None), **settings)

    def orders(self, since_s: float, until_s: float, engine: bool = True) -> list[Order]:
        """Her controls between two times, as ramps timed from the first. Without `engine`, her helm alone."""
        orders = [
            Order(t_s, angle, rudder_rate_deg_s=max(rate, 1e-9))
            for t_s, angle, rate in _ramps(self.helm, since_s, until_s)
        ]
        for name, channel in self.machinery.items() if engine else ():
            for t_s, goal, rate in _ramps(channel, since_s, until_s):
                if rate > 1e-9:
                    move: dict[str, Any] = {name: goal, _RATES[name]: rate}
                    orders.append(Order(t_s, **move))
        return sorted(orders, key=lambda order: order.t_s)

    def gear_rate_deg_s(self) -> float | None:
        """How fast her rudder was seen to move, or None if the log shows it as ordered."""
        gear = self.machinery.get("starboard_pod_deg", self.helm)
        travel, spans = np.abs(np.diff(gear.values)), np.diff(gear.t_s)
        moves = (travel > 2) & (spans > 1e-3)
        if not moves.any() or travel[moves].sum() < travel[spans <= 1e-3].sum():
            return None
        rates = travel[moves] / spans[moves]
        order = np.argsort(rates)
        return float(np.interp(0.7, np.cumsum(travel[moves][order]) / travel[moves].sum(), rates[order]))


def _ramps(pieces: Channel, since_s: float, until_s: float) -> Iterator[tuple[float, float, float]]:
    """Each straight line between two times: when it starts, counted from the first, where it ends, and its rate."""
    inner = pieces.t_s[pieces.t_s.searchsorted(since_s, "right") : pieces.t_s.searchsorted(until_s)]
    t_s = np.concatenate([[since_s], inner, [until_s]])
    values = pieces.at(t_s)
    rates = np.abs(np.diff(values) / np.diff(t_s))
    return zip((t_s[:-1] - since_s).tolist(), values[1:].tolist(), rates.tolist(), strict=True)


def _noise_between_moves(values: Array) -> float:
    """The noise on a control. One that is worked all the time would seem noisy, if its moves were counted."""
    overall = noise_of(values)
    if not overall:
        return 0.0
    steps = np.abs(np.diff(values))
    # Half of Gaussian noise's third differences are within three times its standard deviation.
    quiet = float(np.median(np.abs(np.diff(values, 3)))) / 3.0
    last_figure = float(steps[steps > 0].min())
    return min(overall, max(quiet, last_figure / 4, overall / 25))
