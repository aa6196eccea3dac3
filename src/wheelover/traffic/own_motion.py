"""Own ship's motion now, from the last minute of her instruments. Nothing here knows what ship she is.

Each reading is the end of a line fitted to its latest samples: as many as agree with every shorter fit, by
Goldenshluger and Nemirovski's intersection of confidence intervals. So noise is averaged while she is steady, and a new
helm order is followed at once.
"""

from collections import defaultdict, deque
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from wheelover.units import KNOT_MS, Array, direction

Samples = tuple[tuple[float, float], ...]

_WINDOW_S, _SILENT_S, _HELM_MEMORY_S = 60.0, 10.0, 900.0
_MOST_SAMPLES, _LEAST_SAMPLES, _LEAST_STEP_S = 300, 6, 0.19
_MOST_SHAFTS = 4
# Her slip is noted this often, and shows her pivot once her head has swung about this many radians unsteadily.
_SLIP_STEP_S, _LEAST_SWING = 1.9, 0.04
# Shorter fits must agree within this many standard errors, and a lone sample this many away is wild.
_AGREEMENT, _WILD = 3.0, 6.0
# The helm is remembered each time that it moves this far.
_HELM_STEP_DEG = 2.0
# The noise that each quantity is taken to have at least: about that of its last digit.
_LEAST_NOISE = {
    "heading": 0.03,
    "rate": 0.0005,
    "rudder": 0.03,
    "course": 0.03,
    "ground speed": 0.03,
    "water speed": 0.03,
    "sway": 0.03,
    "rpm": 0.3,
}
_DIRECTIONS = ("heading", "course")


@dataclass(frozen=True)
class OwnReadings:
    """Her latest samples of each quantity and her helm's past, timed from now. Speeds are in knots."""

    samples: Mapping[str, Samples]
    helm: Samples
    # Each moment's time, the way that she headed, and her velocity over the ground less her log's speed that way.
    slips: tuple[tuple[float, complex, complex], ...] = ()

    def filtered(self, name: str) -> float | None:
        """That quantity now, or None if its instrument is silent."""
        if name not in self.samples:
            return None
        value = _latest_fit(*self._cleaned(name), degree=1)
        return value % 360 if name in _DIRECTIONS else value

    def rate_deg_s(self) -> float | None:
        """Her rate of turn: by its own instrument, or else by her heading, once there is enough of that."""
        if "rate" in self.samples or len(self.samples.get("heading", ())) < 2 * _LEAST_SAMPLES:
            return self.filtered("rate")
        return _latest_fit(*self._cleaned("heading"), degree=2, term=1)

    def rpm(self) -> float | None:
        """The mean of her shafts, if each turns the positive way. The other sign may or may not mean astern."""
        shafts = [self.filtered(name) or 0.0 for name in self.samples if name.startswith("rpm")]
        return float(np.mean(shafts)) if shafts and min(shafts) > 0 else None

    def pivot_m(self) -> float | None:
        """How far ahead of her antenna she has been pivoting, or None if she has not swung enough to show it.

        A current carries her steadily, and drift swings with her head, so the last minutes tell the two apart.
        """
        if len(self.slips) < 2 * _LEAST_SAMPLES:
            return None
        t_s, ahead, slip_ms = np.array(self.slips).T
        carried_m = np.append(0, np.cumsum(np.diff(t_s) * (slip_ms[1:] + slip_ms[:-1]) / 2))
        steady, both = np.vander(t_s.real - t_s.real.mean(), 2), np.column_stack([ahead, carried_m])
        swing, left_m = (both - steady @ np.linalg.lstsq(steady, both, rcond=None)[0]).T
        return -float(np.vdot(swing, left_m).real / np.vdot(swing, swing).real) if swing.std() > _LEAST_SWING else None

    def _cleaned(self, name: str) -> tuple[Array, Array, float]:
        """The times and values without lone wild ones, and their noise."""
        t_s, values = np.array(self.samples[name]).T
        if name in _DIRECTIONS:
            values = np.unwrap(values, period=360)
        noise = _LEAST_NOISE["rpm" if name.startswith("rpm") else name]
        if len(t_s) < _LEAST_SAMPLES:
            return t_s, values, noise
        share = (t_s[1:-1] - t_s[:-2]) / (t_s[2:] - t_s[:-2])
        off = np.abs(values[1:-1] - values[:-2] - share * (values[2:] - values[:-2]))
        off /= np.sqrt(1 + share**2 + (1 - share) ** 2)
        steps = np.diff(values)
        # A coarse instrument repeats itself, and its least step is then the measure of its error.
        coarse = np.abs(steps[steps != 0]).min() / 3 if 3 < np.count_nonzero(steps) < 0.8 * len(steps) else 0.0
        noise = max(noise, float(np.quantile(off, 0.68)), float(coarse))
        leaps = np.abs(steps) > _WILD * 1.4 * noise
        wild = np.concatenate([[False], leaps[:-1] & leaps[1:] & (steps[:-1] * steps[1:] < 0), [False]])
        # A leap in the very last sample is believed only when the next bears it out.
        expected = steps[-2] * (t_s[-1] - t_s[-2]) / (t_s[-2] - t_s[-3])
        wild[-1] = leaps[-1] and not leaps[-2] and abs(steps[-1] - expected) > _WILD * 2 * noise
        return t_s[~wild], values[~wild], noise


def _latest_fit(t_s: Array, values: Array, noise: float, degree: int, term: int = 0) -> float:
    """The value now, or with `term` 1 its slope, by the longest fit that the shorter allow."""
    if len(t_s) < _LEAST_SAMPLES:
        return float(values[-1])
    # She goes on changing between samples, but a slope is not to be trusted for more than 2 s.
    ago_s, latest = (t_s - min(0.0, t_s[-1] + 2.0))[::-1], float(values[-1])
    powers = np.vander(ago_s / _WINDOW_S, degree + 1, increasing=True)
    normal = np.cumsum(powers[:, :, None] * powers[:, None, :], axis=0)[degree + 1 :]
    moments = np.cumsum(powers * (values[::-1, None] - latest), axis=0)[degree + 1 :]
    weights = np.linalg.pinv(normal, hermitian=True)[:, term]
    fits, errors = (weights * moments).sum(axis=1), noise * np.sqrt(np.abs(weights[:, term]))
    agree = np.maximum.accumulate(fits - _AGREEMENT * errors) <= np.minimum.accumulate(fits + _AGREEMENT * errors)
    # The longest that agrees already lags, and one somewhat shorter does not.
    best = len(agree) - 1 if agree.all() else int(0.6 * (agree.sum() - 1))
    if term:
        return float(fits[best]) / _WINDOW_S
    # A line through a step would overshoot it.
    return float(np.clip(latest + fits[best], values[-3:].min() - _WILD * noise, values[-3:].max() + _WILD * noise))


class OwnHistory:
    """Keeps her latest readings, in a memory of fixed size."""

    def __init__(self) -> None:
        self._samples: dict[str, deque[tuple[float, float]]] = defaultdict(lambda: deque(maxlen=_MOST_SAMPLES))
        self._slips: deque[tuple[float, complex, complex]] = deque(maxlen=_MOST_SAMPLES)
        self._helm: deque[tuple[float, float]] = deque(maxlen=_MOST_SAMPLES)

    def take(self, quantity: str, t_s: float, values: tuple[float, ...], part: str = "") -> None:
        """Keep a reading, if it is of her motion. `part` tells one shaft from another."""
        value = values[0]
        if quantity == "water velocity":
            quantity, value = "sway", values[1]
        elif quantity == "shaft":
            # Revolutions alone do not say what a screw at another pitch is doing.
            quantity, value = f"rpm {int(part or 0) % _MOST_SHAFTS}", value * (values[1] == 100)
        elif quantity not in _LEAST_NOISE:
            return
        kept = self._samples[quantity]
        if kept and not 0 <= t_s - kept[-1][0] <= _SILENT_S:
            kept.clear()
        if quantity == "rudder":
            self._remember_helm(t_s, value, kept)
        # Of a quick instrument's samples only some are kept, and always its latest.
        if kept and (t_s - kept[-1][0] < 0.01 or (len(kept) > 1 and kept[-1][0] - kept[-2][0] < _LEAST_STEP_S)):
            kept.pop()
        kept.append((t_s, value))
        if quantity == "heading":
            self._remember_slip(t_s, direction(value))

    def _remember_slip(self, t_s: float, ahead: complex) -> None:
        if self._slips and not 0 <= t_s - self._slips[-1][0] <= _SILENT_S:
            self._slips.clear()
        if self._slips and t_s - self._slips[-1][0] < _SLIP_STEP_S:
            return
        latest = [kept[-1] for name in ("course", "ground speed", "water speed") if (kept := self._samples.get(name))]
        if len(latest) == 3 and all(t_s - at_s <= 3 for at_s, _ in latest):
            course_deg, ground_kn, water_kn = (value for _, value in latest)
            self._slips.append((t_s, ahead, KNOT_MS * (ground_kn * direction(course_deg) - water_kn * ahead)))

    def _remember_helm(self, t_s: float, angle_deg: float, kept: deque[tuple[float, float]]) -> None:
        if not kept:
            self._helm = deque([(t_s, angle_deg)], maxlen=_MOST_SAMPLES)
        elif len(kept) > 1:
            # The middle of three is no lone wild value, and is a sample late.
            middle_deg = sorted((kept[-2][1], kept[-1][1], angle_deg))[1]
            if abs(middle_deg - self._helm[-1][1]) >= _HELM_STEP_DEG:
                self._helm.append(((kept[-2][0] + kept[-1][0]) / 2, middle_deg))

    def at(self, now_s: float) -> OwnReadings:
        """What is known at that time, from the instruments that have not fallen silent."""
        samples = {
            name: tuple((t_s - now_s, value) for t_s, value in kept if now_s - t_s <= _WINDOW_S)
            for name, kept in self._samples.items()
            if kept and now_s - kept[-1][0] <= _SILENT_S
        }
        helm = [(max(t_s - now_s, -_HELM_MEMORY_S), angle_deg) for t_s, angle_deg in self._helm]
        return OwnReadings(samples, tuple(dict(helm).items()), tuple(self._slips) if "water speed" in samples else ())
