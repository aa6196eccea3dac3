"""What was done with her controls in a stretch of a log, as orders that a model can fly."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from wheelover.fitting.log import Channel
from wheelover.fitting.signals import straight_pieces
from wheelover.models.orders import Order, State


class Controls:
    """The controls among those channels. `length_s` is the time in which she runs her own length."""

    def __init__(self, channels: Mapping[str, Channel], length_s: float) -> None:
        self.channels, self.length_s = channels, length_s

    @cached_property
    def helm(self) -> Channel:
        """The rudder's angle, as a few straight lines."""
        if "rudder_deg" not in self.channels:
            return Channel(np.array([0.0]), np.array([0.0]))
        return straight_pieces(self.channels["rudder_deg"], 0.15)

    @cached_property
    def engine(self) -> Channel | None:
        """The revolutions, as a few straight lines."""
        rpm = self.channels.get("rpm")
        return None if rpm is None else straight_pieces(rpm, 0.005 * float(np.abs(rpm.values).max()) + 1e-6)

    def set(self, motion: State, t_s: float) -> State:
        """That motion, with each control as it stood at that time."""
        rpm = None if self.engine is None else float(self.engine.at(t_s))
        return replace(motion, rudder_deg=float(self.helm.at(t_s)), rpm=rpm)

    def orders(self, since_s: float, until_s: float, engine: bool = True) -> list[Order]:
        """Her helm and engine between two times, as orders timed from the first."""
        t_s = np.concatenate(
            [[since_s], self.helm.t_s[(self.helm.t_s > since_s) & (self.helm.t_s < until_s)], [until_s]]
        )
        angles = self.helm.at(t_s)
        moves = zip(
            (t_s[:-1] - since_s).tolist(),
            angles[1:].tolist(),
            np.abs(np.diff(angles) / np.diff(t_s)).tolist(),
            strict=True,
        )
        orders = [Order(t, angle, rudder_rate_deg_s=max(rate, 1e-9)) for t, angle, rate in moves]
        if engine and self.engine is not None:
            t_s = np.arange(since_s, until_s, self.length_s / 10)
            t_s = np.union1d(t_s, self.engine.t_s[(self.engine.t_s > since_s) & (self.engine.t_s < until_s)])
            wanted = self.engine.at((t_s + np.append(t_s[1:], until_s)) / 2)
            held, least = float(self.engine.at(since_s)), 0.01 * float(np.abs(self.engine.values).max())
            for t, rpm in zip(t_s.tolist(), wanted.tolist(), strict=True):
                if abs(rpm - held) > least:
                    orders.append(Order(t - since_s, rpm=(held := rpm), engine_rate_rpm_s=math.inf))
        return sorted(orders, key=lambda order: order.t_s)

    def gear_rate_deg_s(self) -> float | None:
        """How fast her rudder was seen to move, or None if the log shows it as ordered."""
        travel, spans = np.abs(np.diff(self.helm.values)), np.diff(self.helm.t_s)
        moves = (travel > 2) & (spans > 1e-3)
        if not moves.any() or travel[moves].sum() < travel[spans <= 1e-3].sum():
            return None
        rates = travel[moves] / spans[moves]
        order = np.argsort(rates)
        return float(np.interp(0.7, np.cumsum(travel[moves][order]) / travel[moves].sum(), rates[order]))
