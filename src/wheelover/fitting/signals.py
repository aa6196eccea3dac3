"""Reading values, slopes and shapes out of noisy samples."""

from itertools import pairwise

import numpy as np

from wheelover.fitting.log import Channel
from wheelover.units import KNOT_MS, Array, Points

# No steering gear is this quick, so a lone jump that is quicker was logged as ordered.
_QUICKEST_GEAR_DEG_S = 3.0
_STEP_S = 1e-6


def noise_of(values: Array) -> float:
    """The standard deviation of the noise on a smooth signal, from its third differences."""
    if len(values) < 20:
        return 0.0
    squares = np.diff(values, 3) ** 2
    # Capping the largest tenth keeps corners out of it, and takes a sixth off the variance of Gaussian noise.
    return float(np.sqrt(np.minimum(squares, np.quantile(squares, 0.9)).mean() / (20 * 0.835)))


def local_fit(channel: Channel, t_s: float, reach_s: float, degree: int, noise: float) -> tuple[Array, Array]:
    """The value and slope at a time, by a polynomial through the samples within reach, and their standard errors."""
    times, values = channel.t_s, channel.values
    # Beyond the last sample, a slope has to be taken over at least as long as it is carried on.
    reach_s += 2 * max(t_s - times[-1], 0.0)
    first, last = int(times.searchsorted(t_s - reach_s)), int(times.searchsorted(t_s + reach_s, side="right"))
    if last - first <= degree:
        first = max(min(int(times.searchsorted(t_s)) - (degree + 1) // 2, len(times) - degree - 1), 0)
        last = min(first + degree + 1, len(times))
    if last - first < 2:
        return np.array([values[first], 0.0]), np.array([noise, 0.0])
    span = times[last - 1] - times[first]
    powers = np.vander((times[first:last] - t_s) / span, min(degree + 1, last - first), increasing=True)
    weights = np.linalg.pinv(powers)[:2] / np.array([[1.0], [span]])
    return weights @ values[first:last], noise * np.linalg.norm(weights, axis=1)


def mean_wind(speed_kn: Channel, from_deg: Channel, until_s: float, step_s: float) -> Points:
    """The air's velocity at even steps from zero: at each, the steady wind that would push as the gusts about it do."""
    from scipy.integrate import cumulative_trapezoid

    t_s = speed_kn.t_s
    pushes = -((speed_kn.values * KNOT_MS) ** 2) * np.exp(1j * np.radians(from_deg.at(t_s)))
    edges = np.clip(np.arange(-0.5, until_s / step_s + 1.5) * step_s, t_s[0], t_s[-1])
    sums, spans = np.diff(np.interp(edges, t_s, cumulative_trapezoid(pushes, t_s, initial=0))), np.diff(edges)
    means = np.where(spans > 0, sums / np.maximum(spans, 1e-12), np.interp(edges[1:], t_s, pushes))
    return np.ascontiguousarray(means / np.sqrt(np.abs(means) + 1e-12))


def straight_pieces(channel: Channel, tolerance: float, noise: float | None = None) -> Channel:
    """The few straight lines that follow a rudder or engine record, with its noise averaged out.

    A lone jump between two steady stretches becomes a step at the sample that first shows the new value.
    """
    t_s, values = channel.t_s, channel.values
    noise = noise_of(values) if noise is None else noise
    tolerance = max(tolerance, 4.5 * noise)
    jumps = np.abs(np.diff(values))
    beside = np.maximum(np.append(jumps[1:], 0), np.append(0, jumps[:-1]))
    steps = np.flatnonzero(
        (jumps > np.maximum(_QUICKEST_GEAR_DEG_S * np.diff(t_s), 2 * tolerance)) & (beside < 1.5 * tolerance)
    )
    corners = _corners(t_s, values, tolerance, sorted({0, len(t_s) - 1, *steps.tolist(), *(steps + 1).tolist()}))
    knots, heights = t_s[corners], values[corners]
    if 2 <= len(corners) < len(t_s):
        from scipy.interpolate import make_lsq_spline

        heights = make_lsq_spline(t_s, values, np.concatenate([knots[:1], knots, knots[-1:]]), k=1).c
    at = np.searchsorted(corners, steps + 1)
    return Channel(np.insert(knots, at, knots[at] - _STEP_S), np.insert(heights, at, heights[at - 1]))


def _corners(t_s: Array, values: Array, tolerance: float, kept: list[int]) -> list[int]:
    """Douglas and Peucker's simplification. Long stretches are cut first, which keeps its time linear."""
    kept = sorted({*kept, *range(0, len(t_s), 2000)})
    stretches = list(pairwise(kept))
    while stretches:
        first, last = stretches.pop()
        if last - first > 1:
            line = np.interp(t_s[first:last], t_s[[first, last]], values[[first, last]])
            off = np.abs(values[first:last] - line)
            worst = first + int(off.argmax())
            if off[worst - first] > tolerance:
                kept.append(worst)
                stretches += [(first, worst), (worst, last)]
    return sorted(kept)


def correlation_length(stretches: list[Array]) -> float:
    """How many successive residuals carry the news of one: 1 for white noise, more where a model misses.

    Each of `stretches` is one stretch, or has one in each row, filled out with zeros.
    """
    power, length = sum(float(np.sum(each**2)) for each in stretches), 1.0
    count = sum(map(np.count_nonzero, stretches))
    for lag in range(1, max(each.shape[-1] for each in stretches) if power > 0 else 0):
        correlation = sum(float(np.vdot(each[..., lag:], each[..., :-lag])) for each in stretches) / power
        if correlation < min(2 / np.sqrt(count), 0.3):
            break
        length += 2 * correlation
    return length
