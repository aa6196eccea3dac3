"""How two ships pass: where one crosses the other's bow, and on which side of her."""

import numpy as np

from wheelover.traffic.encounter import STOPPED_KN
from wheelover.units import KNOT_MS, Array, Points

# Relative motion nearer than this to a ship's heading never crosses it.
_LEAST_DEG = 2.0
# On courses within 45° of parallel or reciprocal, we run down her side if it is nearer than this to hers.
_ALONGSIDE_DEG = 20.0


def _crossing(
    apart_m: Points, closing_ms: Points, ahead: np.ndarray, least_deg: Array | float
) -> tuple[Array, Array, Array]:
    """How far ahead the other crosses a ship's heading, and how long after she is `apart_m` off; NaN if she does not.

    The last array is how far to starboard she then lies.
    """
    place, motion = apart_m / ahead, closing_ms / ahead
    crosses = np.abs(motion.imag) > np.sin(np.radians(least_deg)) * np.abs(motion) + 1e-9
    after_s = -place.imag / np.where(crosses, motion.imag, np.nan)
    return place.real + motion.real * after_s, after_s, place.imag


def passes(
    apart_m: Points, own_ms: Points, heading_deg: Array, other_ms: Points, tcpa_s: Array, steady_s: Array
) -> tuple[list[float | None], list[str | None]]:
    """Each target's bow-crossing range, and how we pass her, from both ships' motions at the closest approach.

    The range is negative if she crosses astern of us, and None if she does not cross once we are steady, at `steady_s`.
    """
    closing = other_ms - own_ms
    our_head = np.exp(1j * np.radians(heading_deg))
    range_m, after_s, _ = _crossing(apart_m, closing, our_head, _LEAST_DEG)
    to_come = (tcpa_s > 0) & (tcpa_s + after_s >= steady_s)
    moving = np.abs(other_ms) >= STOPPED_KN * KNOT_MS
    her_head = np.where(moving, other_ms, 1) / np.abs(np.where(moving, other_ms, 1))
    least_deg = np.where(np.abs((her_head / our_head).real) < np.cos(np.radians(45)), _LEAST_DEG, _ALONGSIDE_DEG)
    ahead_m, wait_s, aside_m = _crossing(-apart_m, -closing, her_head, least_deg)
    sides = np.where(aside_m > 0, "her starboard side", "her port side")
    words = np.where(tcpa_s + wait_s >= steady_s, np.where(ahead_m > 0, "ahead", "astern"), sides)
    return (
        [each if given else None for each, given in zip(range_m.tolist(), to_come, strict=True)],
        [each if given else None for each, given in zip(words.tolist(), moving & (tcpa_s > 0), strict=True)],
    )
