"""Sizing a model's run-to-run scatter from its errors on left-out runs."""

import math
from collections.abc import Mapping

import numpy as np
from scipy.stats import t as student

from wheelover.identification.intervals import rounded
from wheelover.identification.replaying import Replay, fly_run
from wheelover.identification.run import Run
from wheelover.motion.ensemble import RUN_TO_RUN, Drawable, varied
from wheelover.motion.protocol import SteeringModel


def left_out_scatter(model: SteeringModel, left_out: Mapping[Run, Replay | None]) -> dict[str, float]:
    """The multiple of the usual run-to-run luck that strays as far as the left-out replays did, as a record's key."""
    if not isinstance(model, Drawable):
        return {}
    ratios = []
    for run, unseen in left_out.items():
        if unseen is None:
            continue
        base, *lucky = (
            fly_run(each, run, 0.0, unseen.duration_s).track
            for each in [model, *(varied(model, luck) for luck in np.diag(RUN_TO_RUN))]
        )
        if run.has_position:
            seen = unseen.measured["north_m"] + 1j * unseen.measured["east_m"]
            missed = np.mean(np.abs(unseen.track.position_m - seen) ** 2)
            strayed = sum(np.mean(np.abs(each.position_m - base.position_m) ** 2) for each in lucky)
        else:
            missed = (unseen.heading_rms_deg or 0.0) ** 2
            strayed = sum(np.mean((each.turned_deg - base.turned_deg) ** 2) for each in lucky)
        ratios.append(float(missed / max(strayed, 1e-12)))
    if len(ratios) < 2:
        return {}
    # A few runs say little of the spread, so it is widened as Student's t widens an interval.
    widening = float(student.ppf(0.975, len(ratios))) / 1.96
    return {"scatter": rounded(min(math.sqrt(np.mean(ratios)) * widening, 100.0), 3)}
