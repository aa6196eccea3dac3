"""Which way a log's rudder is positive, from how the heading answers it."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from wheelover.fitting.controls import PODS, SCREWS, THRUSTERS
from wheelover.fitting.log import Channel, Log

_LEAST_HELM_DEG = 2.5
_LEAST_ANSWER_DEG = 3.0
_CLEAR_ANSWER_DEG = 10.0
_CLEAR_SHARE = 0.7


def positive_side(log: Log) -> str | None:
    """The side, "starboard" or "port", or None if no manoeuvre shows it clearly.

    Each spell of helm to one side votes. An unstable ship may swing against her helm for the whole of a spell, but
    the swing still slackens, so what counts is the change in her rate of turn. Only in a settled turn is it the rate.
    """
    if "rudder_deg" not in log.channels or "heading_deg" not in log.channels:
        return None
    rudder, heading = log.channels["rudder_deg"], log.channels["heading_deg"]
    if len(heading.t_s) < 4:
        return None
    sides = np.sign(rudder.values) * (np.abs(rudder.values) >= _LEAST_HELM_DEG)
    for name, least in (("rpm", 0.0), ("pitch", 0.0), ("speed_kn", 0.5), ("surge_ms", 0.25)):
        if name in log.channels:  # with sternway, or the screw going astern, she does not answer as usual
            sides = sides * (log.channels[name].at(rudder.t_s) >= least)
    sides = sides * _helm_rules(log, rudder)
    noise_deg = float(np.median(np.abs(np.diff(heading.values, 3)))) / 3
    edges = [0, *(np.flatnonzero(np.diff(sides)) + 1), len(sides)]
    answers, helms = [], []
    for start, end in pairwise(edges):
        if not sides[start]:
            continue
        t_s = np.linspace(rudder.t_s[start], rudder.t_s[end - 1], 4)
        low, high = np.searchsorted(heading.t_s, t_s[0]), np.searchsorted(heading.t_s, t_s[-1], "right")
        if high - low < 4 or np.diff(heading.t_s[low:high]).max() > (t_s[-1] - t_s[0]) / 2:
            continue
        near = slice(max(low - 1, 0), high + 1)
        early, middle, late = np.diff(np.interp(t_s, heading.t_s[near], heading.values[near]))
        turned = early + middle + late
        # A wind may check a long turn, but half a circle one way is still the helm's doing.
        kept_up = abs(turned) > 180 or (abs(turned) > 30 and abs(late) > 0.8 * abs(middle))
        settled = kept_up and early * late > 0 and middle * late > 0
        answer = turned if settled else 3 * (late - early)
        if abs(answer) > _LEAST_ANSWER_DEG + 20 * noise_deg:
            answers.append(min(abs(answer), 90.0) * np.sign(answer))
            helms.append(rudder.values[start:end].mean())
    votes = np.array(answers) * helms
    if np.abs(answers).max(initial=0) < _CLEAR_ANSWER_DEG or abs(votes.sum()) < _CLEAR_SHARE * np.abs(votes).sum():
        return None
    return "starboard" if votes.sum() > 0 else "port"


def _helm_rules(log: Log, rudder: Channel) -> NDArray[np.bool_]:
    """When nothing else turns her: no thruster runs, her screws and pods work together, and no pod points astern."""
    at = {name: log.channels[name].at(rudder.t_s) for name in (*THRUSTERS, *SCREWS, *PODS) if name in log.channels}
    rules = np.abs(rudder.values) <= 90
    for name in at.keys() & THRUSTERS:
        rules &= np.abs(at[name]) < 0.05
    for port, starboard in (SCREWS, PODS):
        if port in at and starboard in at:
            rules &= np.abs(at[port] - at[starboard]) <= 0.2 * np.abs(at[port] + at[starboard])
    return rules
