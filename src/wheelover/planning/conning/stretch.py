"""A stretch of the line at even steps, in the stand-in's units, for ships that are being held to it."""

import numpy as np

from wheelover.models.solver.layout import Record
from wheelover.planning.conning.layout import PLANNED
from wheelover.planning.conning.line import Line
from wheelover.planning.conning.steering import STEP, Steering

SPACING = STEP / 4
_FAR = 1e4
# A moment before a step, and the middles of its sixths.
_WITHIN = np.append(-1e-3, np.arange(1, 12, 2) / 12)[:, None]


def stretch_of(line: Line, steering: Steering, since_m: float, lengths: float) -> Record:
    """What the plan has at each place, as `PLANNED` lays it out."""
    knots, length_m = line.knots, line.length_m
    along_m = since_m + length_m * SPACING * np.arange(int(lengths / SPACING) + 2)
    now_s = line.time_at(along_m)
    engine_ms = line.at(knots.engine_ms, now_s)
    length_s = length_m / engine_ms
    t_s = now_s + STEP * length_s * np.array([[0.0], [1.0], [-1.0]])
    water, heading = line.at(knots.water_ms, t_s) / engine_ms, np.radians(line.at(knots.heading_deg, t_s))
    u, r = water.real, np.radians(line.at(knots.rate_deg_s, t_s)) * length_s
    v = steering.drift(water.imag[:2], r[:2], r[[2, 0]])
    rudder = np.radians(line.rudder_deg(now_s + STEP * length_s * _WITHIN))
    mean = rudder[1:].mean(axis=0)
    changes = np.array([v[1] - v[0], r[1] - r[0], heading[1] - heading[0] - STEP * r[0]])
    pushes = changes - steering.turning @ steering.terms(u[0], v[0], r[0], mean, rudder[0])

    course = line.course_at(along_m)
    current = line.at(line.current_ms, now_s) / engine_ms * np.exp(-1j * course)
    ground = (water[0] * np.exp(1j * (heading[0] - course)) + current).real
    cues_m = np.minimum(line.changes_m, since_m + _FAR * length_m * np.append(np.ones(len(line.changes_m) - 1), 2))
    coming = cues_m.searchsorted(along_m, "right")
    cue_m, next_helm = cues_m[coming], np.radians(line.helm_deg(cues_m[coming] + 1e-6))
    spans = (cues_m[coming + 1] - cue_m) / length_m
    helms = np.radians(line.helm_deg(along_m)), (cue_m - since_m) / length_m, next_helm, spans
    shape = course, np.diff(course, append=course[-1]) / SPACING, np.cos(course), np.sin(course)
    motion = u[0], v[0] / u[0], r[0], rudder[0], ground, current.real, current.imag
    return np.array([*shape, *motion, *helms, *pushes]).T.copy().view(PLANNED)[:, 0]
