"""Many turning circles at once on the force model, with the flying done outside the interpreter's lock."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Protocol, cast

import numpy as np

from wheelover.models.coverage import outside_fit
from wheelover.models.environment import CALM, Environment
from wheelover.models.fast_paths import Approach, Circles
from wheelover.models.forces.layout import FORCES, PORT_ENGINE, SQUAT
from wheelover.models.forces.validity import force_warnings
from wheelover.models.label import unlike
from wheelover.models.orders import Order, State
from wheelover.models.solver.layout import DONE, EAST, ENGINE, HEADING, NORTH, SURGE, SWAY, YAW, Record
from wheelover.models.track import Track
from wheelover.units import KNOT_MS, Array

if TYPE_CHECKING:
    from wheelover.models.forces.model import ForceModel

_SIDES = (1.0, -1.0)
# Hard over, most ships make a turn and a half within this many lengths. With less helm they are given longer.
_LENGTHS = 40.0
_SHARES = np.linspace(0.0, 1.0, 321)
# A cubic through samples this many radians apart is good to a part in 100,000.
_WIDEST_STEP = 0.15
_MARKS = np.radians([90.0, 180.0, 540.0])
_TO_CUBIC = np.linalg.inv(np.vander(np.arange(-1.0, 3.0))).tolist()
_AT_START = np.zeros(1)


class _Approach(Protocol):
    """An approach whose model is known to be a force model."""

    model: "ForceModel"
    speed_kn: float
    rudder_deg: float
    environment: Environment


class CircleBatch:
    """Approaches made ready for compiled code. `fly` is nearly free of Python, and `measure` follows it."""

    def __init__(self, given: Sequence[Approach]) -> None:
        approaches = self.approaches = cast("Sequence[_Approach]", given)
        known: dict[tuple[float, float], tuple[State, Array]] = {}
        starts = []
        for each in approaches:
            key = each.speed_kn, each.model.fields.get("neutral", 0.0)
            if key not in known:
                start = State(key[0], rudder_deg=math.degrees(key[1]))
                known[key] = start, each.model.state_vector(start)
            starts.append(known[key])
        self._starts = [start for start, _ in starts]
        # One call flies its ships under one table of commands, so those with the same helm and gear go together.
        members: dict[tuple[float, float], list[int]] = {}
        for number, each in enumerate(approaches):
            members.setdefault((each.rudder_deg, each.model.fields["rudder_rate"]), []).append(number)
        self._order = [number for numbers in members.values() for number in numbers]
        ordered = [approaches[number] for number in self._order]
        self._records = b"".join([_record(each).tobytes() for each in ordered])
        self._y = np.array([starts[number][1] for number in self._order])
        by_length = {each.model.found.length: each.model for each in ordered}
        self._scales = np.array([by_length[each.model.found.length].scales for each in ordered])
        self._times = _SHARES * np.array([[_horizon_s(each)] for each in ordered])
        self._calls, first = [], 0
        for numbers in members.values():
            lead, start = approaches[numbers[0]], self._starts[numbers[0]]
            commands = [lead.model.commands([Order(0.0, side * lead.rudder_deg)], start) for side in _SIDES]
            self._calls.append((lead.model, slice(first, first + len(numbers)), commands))
            first += len(numbers)
        # A flight uses up its records and states. Copying them lets go of the lock, which is slow to come back.
        self._copies = [(self._constants(), self._y.copy()) for _ in _SIDES]
        self._flown: list[list[tuple[Array, Array]]] = []

    def _constants(self) -> Record:
        return np.frombuffer(bytearray(self._records), FORCES)

    def fly(self) -> None:
        """Fly every turn."""
        for side, (constants, y) in enumerate(self._copies):
            y[:, ENGINE] = y[:, PORT_ENGINE] = self._y[:, ENGINE]
            self._flown.append(
                [
                    model.integrate_many(
                        constants[at], y[at], commands[side], self._times[at], self._scales[at], YAW + 1
                    )
                    for model, at, commands in self._calls
                ]
            )
            # The first flight found the revolutions that hold her speed, and no order changed them.
            self._y[:, ENGINE] = self._y[:, PORT_ENGINE] = y[:, ENGINE]

    def measure(self) -> list[Circles | None]:
        """Each ship's circles, or None where she must be given the ordinary trial's patience."""
        sides = []
        for side, flights in zip(_SIDES, self._flown, strict=True):
            states, ended = flights[0] if len(flights) == 1 else map(np.concatenate, zip(*flights, strict=True))
            sides.append(_measured(states, side, ended[:, 0] == DONE))
        figures = np.hstack([each[0] for each in sides])
        peaks = np.column_stack([each[1] for each in sides]).tolist()
        constants, rows = self._constants(), figures.tolist()
        # Speed and squat are greatest on the approach, so for the warnings that one moment stands for a whole track.
        moment = Track(_AT_START, _AT_START, _AT_START, _AT_START, np.zeros(1), _AT_START, {"rpm": np.zeros(1)}, [])
        found: list[Circles | None] = [None] * len(rows)
        for place in np.flatnonzero(np.isfinite(figures).all(axis=1)).tolist():
            found[self._order[place]] = Circles(rows[place], self._warnings(place, constants, moment, peaks[place]))
        return found

    def _warnings(self, place: int, constants: Record, track: Track, peaks_deg_s: list[float]) -> list[str]:
        approach, start = self.approaches[self._order[place]], self._starts[self._order[place]]
        model, channels = approach.model, track.channels
        track.speed_kn[0], channels["rpm"][0] = start.speed_kn, 60 * self._y[place, ENGINE]
        if approach.environment.depth_m is not None:
            one = slice(place, place + 1)
            channels["squat_m"] = model.read(constants[one], _AT_START, self._y[one])[:, SQUAT]
        warnings = force_warnings(
            model.name, model.found, model.measured, approach.environment, track, model.fields["most_revolutions"]
        )
        if model.record:
            for peak in peaks_deg_s:
                channels["rate_deg_s"] = np.array([peak])
                warnings += outside_fit(
                    model.record, model.name, start, [Order(0.0, approach.rudder_deg)], track, approach.environment
                )
        return unlike(warnings) if model.record else warnings


def _record(approach: _Approach) -> Record:
    model, environment = approach.model, approach.environment
    return model.constants if environment is CALM else model.in_environment(environment)


def _horizon_s(approach: _Approach) -> float:
    lengths = _LENGTHS * math.sqrt(35.0 / min(max(approach.rudder_deg, 5.0), 35.0))
    return lengths * approach.model.found.length / (approach.speed_kn * KNOT_MS)


def _cubics(samples: Array) -> list[Array]:
    """The coefficients, highest first, through four samples on the last axis that lie at -1, 0, 1 and 2.

    This is no matrix product, whose last digit could depend on how many ships there are.
    """
    before, first, second, after = np.moveaxis(samples, -1, 0)
    return [a * before + b * first + c * second + d * after for a, b, c, d in _TO_CUBIC]


def _measured(states: Array, side: float, done: Array) -> tuple[Array, Array]:
    """A row of figures for each flight, NaN if it fell short or was sampled too coarsely, and her peak rate of turn."""
    ships, turned = np.arange(len(states))[:, None, None], side * states[:, HEADING]
    past = (turned[:, None, :] >= _MARKS[:, None]).argmax(axis=2)
    usable = done & ((past >= 2) & (past <= len(_SHARES) - 2)).all(axis=1)
    usable &= np.diff(turned).max(axis=1) <= _WIDEST_STEP
    around = np.clip(past, 2, len(_SHARES) - 2)[:, :, None] + np.arange(-2, 2)
    with np.errstate(all="ignore"):
        a, b, c, d = _cubics(turned[ships, around] - _MARKS[:, None])
        share = -d / (a + b + c)
        for _ in range(3):
            share -= (((a * share + b) * share + c) * share + d) / ((3 * a * share + 2 * b) * share + c)
        a, b, c, d = _cubics(states.transpose(1, 0, 2)[:, ships, around])
        at = ((a * share + b) * share + c) * share + d
        speed, rate = np.sqrt(at[SURGE, :, 2] ** 2 + at[SWAY, :, 2] ** 2), np.abs(at[YAW, :, 2])
        distances = at[NORTH, :, 0], side * at[EAST, :, 0], side * at[EAST, :, 1], 2 * speed / rate
        figures = np.column_stack([*distances, speed / KNOT_MS, np.degrees(rate)])
    figures[~usable] = np.nan
    return figures, np.degrees(np.abs(states[:, YAW]).max(axis=1))
