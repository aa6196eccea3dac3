"""Which way a screw drives her. The standard's sign is the shaft's direction, but many ships use it for astern."""

import numpy as np

from wheelover.fitting.log import Channel

# She is being driven ahead if she makes this many knots, and does not lose this share of them in so many seconds.
_DRIVEN_KN, _LOSS, _OVER_S = 3.0, 0.01, 30.0


def ahead_positive(rpm: Channel, pitch: Channel, headway: Channel | None) -> tuple[Channel, bool]:
    """The revolutions, negative astern, and whether the shaft turns the negative way when she goes ahead."""
    set_ahead = (pitch.values >= 0) & (rpm.values != 0)
    signs = np.sign(rpm.values)
    # A screw whose pitch is worked, and whose shaft never reverses, goes ahead whichever way that turns.
    left = bool(set_ahead.any() and (signs <= 0).all() and (pitch.values[set_ahead] % 100).any())
    if headway is not None:
        before, after = (headway.at(rpm.t_s + by_s) for by_s in (-_OVER_S, _OVER_S))
        driven = set_ahead & (before > _DRIVEN_KN) & (after > (1 - _LOSS) * before)
        left = bool(signs[driven].mean() < -0.8) if driven.sum() > 0.1 * set_ahead.sum() else left
    values = np.where(pitch.values < 0, -np.abs(rpm.values), 0.0 - rpm.values if left else rpm.values)
    return Channel(rpm.t_s, values), left
