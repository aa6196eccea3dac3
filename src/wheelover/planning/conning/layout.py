"""How ships that are being conned are laid out for compiled code, in the stand-in's units."""

from typing import Any, NamedTuple

import numpy as np

from wheelover.models.solver.layout import record_type


class Planned(NamedTuple):
    """What the plan has at one place of a stretch. Distances count from the stretch's start.

    `cue` is where the next order is given, `next_helm` its helm, and `next_span` how long it stands. The current is
    along and across the line. Each `push` is what the model did in a step beyond what its stand-in does, which holds
    the wind's work too.
    """

    course: float
    curvature: float
    cosine: float
    sine: float
    u: float
    drift: float
    r: float
    rudder: float
    ground: float
    along: float
    across: float
    helm: float
    cue: float
    next_helm: float
    next_span: float
    push_v: float
    push_r: float
    push_turn: float


PLANNED = record_type(" ".join(Planned._fields))
# The fields of `Motion` and of `Unknowns`; the order before the last, and how long until the last reaches the wheel;
# the first and last places of her stretch, and the one that she is at; and how she moves against the plan there.
SHIP = record_type(
    "along aside heading v r rudder order since cued carried north east late really_carried before wait "
    "first last place crab set_along set_across ahead course_error correction"
)
# The fields of `Manner`, and what the stand-in and the helm orders add to them.
RULES = np.dtype(
    [
        *record_type(
            "most gear hold reaction dead furthest step spacing five matters learning bite slows most_steps"
        ).descr,
        ("gains", np.float64, 5),
    ]
)
LOOK, CON, STEP_ON, RUN = range(4)


def terms_of(u: Any, v: Any, r: Any, mean: Any, first: Any) -> tuple[Any, ...]:
    """What the stand-in's coefficients multiply: from her motion, and the rudder's mean and first angles in a step."""
    size = abs(r)
    return u * v, u * r, v * abs(v), r * size, v * size, mean, mean * (1 - u), mean * abs(mean), first - mean, u, r
