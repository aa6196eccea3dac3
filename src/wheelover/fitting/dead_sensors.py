"""Sensors that stand still while the rest of the log shows that they should move.

Standing still is no fault in itself: helm is held, and a table is rounded. So each kind of sensor has a witness, which
says in words what contradicts it.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import minimum_filter1d

from wheelover.fitting.evidence import TICKS, Evidence, known, middle, spread
from wheelover.fitting.signals import noise_of
from wheelover.units import KNOT_MS, Array, Points

_LEAST_SAMPLES, _LEAST_SPELL_S = 5, 20.0
# A current is taken to be steady while she runs this many lengths, and to be no stronger than this.
_STEADY_LENGTHS, _MOST_CURRENT_MS = 10, 2.0


@dataclass(frozen=True)
class Spell:
    """A time in which a channel stands at `value`. `step` is the least change that it shows elsewhere."""

    name: str
    since_s: float
    until_s: float
    value: float
    step: float
    whole: bool
    ticks: slice


def still_spells(seen: Evidence, name: str) -> Iterator[Spell]:
    """Each spell of a length's run or more in which the channel repeats itself; or all of it, if it is only noise."""
    t_s, values = seen.channels[name].t_s, seen.channels[name].values
    changes = np.diff(values)
    edges = np.concatenate([[0], np.flatnonzero(changes) + 1, [len(values)]])
    if len(edges) > 2 and values.std() < 1.2 * noise_of(values) and not name.startswith("wind"):
        level = float(values.mean()) if abs(values.mean()) > values.std() else 0.0
        yield Spell(name, t_s[0], t_s[-1], level, float(values.std()), True, seen.between(t_s[0], t_s[-1]))
        return
    firsts, lasts = edges[:-1], edges[1:] - 1
    spans_s, busy = t_s[lasts] - t_s[firsts], len(edges) > 8
    # A slow instrument's value is repeated until its next one.
    repeats_s = float(np.median(spans_s)) if busy and name not in ("rudder_deg", "rpm") else 0.0
    least_s = max(seen.length_s, _LEAST_SPELL_S, 4 * repeats_s)
    step = float(np.abs(changes[changes != 0]).min()) if busy else 0.0
    long = (spans_s >= least_s) & (lasts - firsts >= _LEAST_SAMPLES - 1)
    for first, last in zip(firsts[long], lasts[long], strict=True):
        since_s, until_s = float(t_s[first]), float(t_s[last])
        yield Spell(name, since_s, until_s, float(values[first]), step, len(edges) == 2, seen.between(since_s, until_s))


def falls_still(seen: Evidence, spell: Spell) -> bool:
    """Whether a reading that jitters all the time beside the spell does not move once in a long one."""
    channel = seen.channels[spell.name]
    first, last = channel.t_s.searchsorted([spell.since_s, spell.until_s])
    beside = channel.values[max(first - 60, 0) : first] if first >= 20 else channel.values[last + 1 : last + 61]
    if last - first < 60 or spell.until_s - spell.since_s < 120 or len(beside) < 20:
        return False
    moves = np.diff(beside)
    reversals = np.count_nonzero(np.diff(np.sign(moves[moves != 0])))
    return bool(reversals > 0.1 * len(beside) and np.ptp(beside) > 3 * spell.step)


class Witnesses:
    """What the other channels show during a spell, in words, if it cannot be squared with the reading."""

    def __init__(self, seen: Evidence) -> None:
        self.seen = seen
        self._gyro_deg_s = seen.of("rate_deg_s")
        self._ground_ms = seen.of("ground_speed_kn") * KNOT_MS
        self.of: dict[str, Callable[[Spell], str | None]] = {
            "heading_deg": self._heading,
            **dict.fromkeys(("north_m", "east_m"), self._position),
            "rate_deg_s": self._rate,
            **dict.fromkeys(("speed_kn", "surge_ms"), self._speed),
            "sway_ms": self._sway,
            "ground_speed_kn": self._ground_speed,
            "course_deg": self._course,
            "rpm": self._revolutions,
            "rudder_deg": self._rudder,
            **dict.fromkeys(("wind_speed_kn", "wind_from_deg"), self._wind),
        }

    def _heading(self, spell: Spell) -> str | None:
        seen, ticks, least_deg = self.seen, spell.ticks, 5 + 2 * spell.step
        rate = known(self._gyro_deg_s[ticks])
        turned_deg = spread(np.cumsum(rate)) * seen.step_s
        # A rate gyro may read a few degrees a minute when she is steady.
        if turned_deg > least_deg and (np.ptp(rate) * seen.length_s > 2 or abs(rate.mean()) > 0.1):
            return f"her rate of turn adds up to {turned_deg:.0f}°"
        velocity = seen.ground_ms[ticks]
        speed_ms = np.abs(velocity)
        steady = velocity[speed_ms > max(0.8 * known(speed_ms).max(initial=0), 2 * seen.steerage_ms)]
        if (swung_deg := spread(np.degrees(np.unwrap(2 * np.angle(steady)) / 2))) > 25 + least_deg:
            return f"her track bends by {swung_deg:.0f}°"
        helm, before = seen.rudder_deg[ticks], max(ticks.start - TICKS // 2, 0)
        stopped_dead = not spell.whole and abs(seen.rate_deg_s[before]) * seen.length_s > least_deg
        held = known(np.where(seen.steered[ticks], np.abs(helm), np.nan))
        if stopped_dead and len(held) >= TICKS and np.median(held) > 4:
            return "she was swinging until then, and the helm is still over"
        return None

    def _rate(self, spell: Spell) -> str | None:
        rate = self.seen.rate_deg_s[spell.ticks][TICKS // 4 : -TICKS // 4]
        heading = self.seen.channels.get("heading_deg")
        if heading is None or len(known(rate)) < TICKS // 2:
            return None
        low, high = np.quantile(known(rate), [0.1, 0.9])
        least = 3 / self.seen.length_s + 2 * spell.step + 4 * noise_of(known(rate))
        if high - low > least or (spell.value == 0 and max(high, -low) > least):
            return f"her heading changes at {60 * low:.0f} to {60 * high:.0f}° a minute"
        return None

    def _position(self, spell: Spell) -> str | None:
        seen, ticks = self.seen, spell.ticks
        speed_ms = np.where(np.isnan(self._ground_ms[ticks]), seen.speed_ms[ticks], self._ground_ms[ticks])
        least_m = 0.25 * seen.length_m + 2 * spell.step
        if middle(np.abs(seen.made_good_ms[ticks])) < 0.02 * middle(np.abs(speed_ms)):
            run_m = float(known(np.abs(speed_ms)).sum()) * seen.step_s
            under_way = middle(np.abs(speed_ms)) > seen.steerage_ms / 4
            return f"her speed adds up to {run_m:.0f} m" if under_way and run_m > least_m else None
        velocity = speed_ms * seen.ahead[ticks]
        along = known(velocity.real if spell.name == "north_m" else velocity.imag)
        # A steady part may be a current that she is stemming.
        if len(along) and (run_m := spread(np.cumsum(along - along.mean())) * seen.step_s) > least_m:
            bends = spread(seen.heading_deg[ticks]) > 20
            return f"her heading and speed carry her {run_m:.0f} m or more that way" if bends else None
        return None

    def _unexplained_ms(self, spell: Spell, axis: complex) -> float:
        """How much her velocity over the ground varies along that axis of hers, beyond what a current explains."""
        seen, most_ms = self.seen, 0.0
        if seen.log.magnetic and axis != 1:
            return 0.0
        for first in range(spell.ticks.start, spell.ticks.stop, _STEADY_LENGTHS * TICKS):
            ticks = slice(first, min(first + _STEADY_LENGTHS * TICKS, spell.ticks.stop))
            facing, velocity = seen.ahead[ticks] * axis, seen.ground_ms[ticks]
            logged = ~np.isnan(facing * velocity)
            if logged.sum() >= TICKS:
                left = _less_current((velocity * facing.conj()).real[logged], facing[logged])
                most_ms = max(most_ms, float(np.ptp(np.quantile(left, [0.05, 0.95]))) - 4 * noise_of(left))
        return most_ms

    def _speed(self, spell: Spell) -> str | None:
        seen, ticks, unit_ms = self.seen, spell.ticks, KNOT_MS if spell.name == "speed_kn" else 1.0
        over_ms = np.where(np.isnan(seen.ground_ms[ticks]), self._ground_ms[ticks], np.abs(seen.ground_ms[ticks]))
        if spell.value == 0 and middle(over_ms) > _MOST_CURRENT_MS + spell.step * unit_ms:
            return f"she makes {middle(over_ms) / KNOT_MS:.1f} kn over the ground"
        least_ms = max(0.08 * abs(spell.value) * unit_ms, 0.3) + 2 * spell.step * unit_ms
        if (change_ms := self._unexplained_ms(spell, 1)) > least_ms:
            return f"her speed over the ground changes by {change_ms / KNOT_MS:.1f} kn more than a current explains"
        rpm = seen.rpm[ticks][: -2 * TICKS]
        if not spell.whole and spell.value and spread(rpm) > 0.3 * np.abs(known(rpm)).max(initial=0):
            return f"the revolutions change by {spread(rpm):.0f} rpm"
        helm_deg = middle(np.abs(seen.rudder_deg[ticks]))
        if spell.value == 0 and np.isnan(over_ms).all() and helm_deg > 4 and spread(seen.heading_deg[ticks]) > 20:
            return "she swings under helm"
        return None

    def _sway(self, spell: Spell) -> str | None:
        least_ms = max(0.04 * np.nan_to_num(middle(np.abs(self.seen.speed_ms[spell.ticks]))), 0.2) + 2 * spell.step
        change_ms = self._unexplained_ms(spell, 1j)
        return f"her track shows it changing by {change_ms:.1f} m/s" if change_ms > least_ms else None

    def _ground_speed(self, spell: Spell) -> str | None:
        made_kn = known(np.abs(self.seen.made_good_ms[spell.ticks])) / KNOT_MS
        if len(made_kn) < TICKS:
            made_kn = known(self.seen.speed_ms[spell.ticks]) / KNOT_MS
            far = spell.value == 0 and middle(made_kn) > 2 * _MOST_CURRENT_MS / KNOT_MS
            return f"she makes {middle(made_kn):.1f} kn through the water" if far else None
        low, high = np.quantile(made_kn, [0.1, 0.9])
        least_kn = max(0.15 * high, 1.0) + 2 * spell.step + 4 * noise_of(made_kn)
        far = high - low > least_kn or (spell.value == 0 and low > least_kn)
        return f"her positions move at {low:.1f} to {high:.1f} kn" if far else None

    def _course(self, spell: Spell) -> str | None:
        moving = np.fmin(self.seen.speed_ms[spell.ticks], self._ground_ms[spell.ticks]) > 2 * self.seen.steerage_ms
        swung_deg = spread(self.seen.heading_deg[spell.ticks][moving])
        return f"her heading changes by {swung_deg:.0f}° under way" if swung_deg > 30 + 2 * spell.step else None

    def _revolutions(self, spell: Spell) -> str | None:
        seen, reach = self.seen, 4 * TICKS
        speed_ms = seen.speed_ms[spell.ticks]
        if spell.value != 0 or len(speed_ms) < reach + TICKS:
            return None
        # With the screw stopped any ship loses some way in four lengths. Slower than this, she may be drifting.
        through_water = "speed_kn" in seen.channels or "surge_ms" in seen.channels
        least_ms = 1.2 * seen.steerage_ms + _MOST_CURRENT_MS * (not through_water)
        if not spell.whole:
            least_ms += 0.1 * float(known(np.abs(seen.wind_ms[spell.ticks])).max(initial=0))
        held = (speed_ms[reach:] > least_ms) & (speed_ms[reach:] > 0.98 * speed_ms[:-reach])
        if held.sum() >= max(TICKS, 0.2 * len(held)):
            return f"she holds {middle(speed_ms[reach:][held]) / KNOT_MS:.1f} kn"
        return None

    def _rudder(self, spell: Spell) -> str | None:
        """Under one helm her swing may reverse once, toward the helm. The wind brings it back only slowly."""
        seen = self.seen
        bend = seen.curvature[spell.ticks]
        gale = middle(np.abs(seen.wind_ms[spell.ticks])) > 2 * middle(seen.speed_ms[spell.ticks])
        noise = 4 * noise_of(known(bend))
        # A swing that is over within a length is a wave's, or noise.
        one_way = [minimum_filter1d(side * bend > 0, TICKS, mode="nearest") for side in (1, -1)]
        bend = np.where(one_way[0] | one_way[1], bend, 0.0)
        for least, most_reversals in ((0.15, 0),) if gale else ((0.12, 0), (0.03, 2)):
            swinging = np.flatnonzero(np.abs(bend) > least + noise)
            sides = np.sign(bend[swinging])
            reversed_to = sides[1:][(np.diff(sides) != 0) & (np.diff(swinging) < 3 * TICKS)]
            # The first may be her answer to this helm, or to the counter-helm before it.
            first = len(reversed_to) and not spell.whole and swinging[1:][np.diff(sides) != 0][0] < 2 * TICKS
            answer = len(reversed_to) and (reversed_to[0] * spell.value > 0 or first)
            if len(reversed_to) - bool(answer) > most_reversals:
                return "she swings one way and then the other, with headway and the screw going ahead"
        return None

    def _wind(self, spell: Spell) -> str | None:
        """A steady wind may be typed in, and a calm is still. But gusts do not stop at once."""
        seen = self.seen
        around = slice(max(spell.ticks.start - TICKS, 0), spell.ticks.stop + TICKS)
        blowing = known(np.abs(seen.wind_ms[around])).max(initial=0) > 3
        return "it was gusting beside that time" if blowing and falls_still(seen, spell) else None


def _less_current(along_ms: Array, facing: Points) -> Array:
    """A velocity's part along a turning axis, less the steady current that best explains how it varies."""
    axes = np.column_stack([facing.real, facing.imag])
    axes -= axes.mean(axis=0)
    along_ms = along_ms - along_ms.mean()
    for damping in (1e-9, 1e-5, 1e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1.0):
        current = np.linalg.solve(axes.T @ axes + damping * len(axes) * np.eye(2), axes.T @ along_ms)
        if math.hypot(*current) <= _MOST_CURRENT_MS:
            break
    return np.asarray(along_ms - axes @ current)
