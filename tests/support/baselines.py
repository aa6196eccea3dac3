"""What a navigator could predict with no model at all."""

import numpy as np

from wheelover import replay


def misses_m(ship, log, start_s, duration_s=300):
    """The largest miss of her model, of dead reckoning and of a constant rate of turn, all from one first state."""
    flown = replay(ship, log, start_s=start_s, duration_s=duration_s)
    track, seen = flown.track, flown.measured["north_m"] + 1j * flown.measured["east_m"]
    velocity = (track.surge_ms[0] + 1j * track.sway_ms[0]) * np.exp(1j * np.radians(track.heading_deg[0]))
    rate = np.radians(track.rate_deg_s[0]) or 1e-12
    reckoned, circling = velocity * track.t_s, velocity * np.expm1(1j * rate * track.t_s) / (1j * rate)
    return flown.position_error_max_m, np.abs(reckoned - seen).max(), np.abs(circling - seen).max()
