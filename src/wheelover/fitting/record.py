"""What the ship file keeps of a fit."""

import math
from pathlib import PurePath
from typing import Any

import numpy as np

from wheelover.fitting.intervals import rounded
from wheelover.fitting.learners import Learnt
from wheelover.fitting.log import Log
from wheelover.fitting.result import RunFit
from wheelover.fitting.run import Run
from wheelover.models.coverage import Coverage


def recorded_name(log: Log) -> str:
    """The name by which a ship file knows a log that she was fitted to."""
    return "".join(filter(str.isprintable, PurePath(log.name).name))[:200]


def handling_record(seen: Coverage, speeds_kn: list[float], has_figures: bool) -> dict[str, Any]:
    """What is kept besides for a model that has an engine and feels the wind."""
    least_kn = 0.0 if seen.least_speed_kn < 0.1 * seen.most_speed_kn else speeds_kn[0]
    most_kn = rounded(seen.most_speed_kn, 3) if seen.most_speed_kn > 1.05 * speeds_kn[1] else speeds_kn[1]
    astern = {} if has_figures else {"astern": seen.backs}
    return {"speed_kn": [least_kn, most_kn], "wind_kn": round(seen.wind_kn, 1), **astern}


def record_of(runs: list[Run], results: list[RunFit], learnt: Learnt) -> dict[str, Any]:
    """The logs, what they covered, the errors and the intervals."""
    speeds = [run.approach_kn for run in runs] or [0.0]
    record: dict[str, Any] = {
        "logs": list(dict.fromkeys(recorded_name(run.log) for run in runs)),
        "speed_kn": [rounded(min(speeds), 3), rounded(max(speeds), 3)],
    }
    if not runs:
        record = {}
    elif results[0].kind == "turn":
        helm = np.concatenate([run.controls.helm.values for run in runs])
        misses = [each.left_out.position_error_max_m for each in results if each.left_out]
        headings = [each.left_out.heading_rms_deg or 0.0 for each in results if each.left_out]
        record |= {
            "rudder_deg": [round(float(helm.min()), 1) + 0.0, round(float(helm.max()), 1) + 0.0],
            "rate_deg_s": rounded(
                max(float(np.abs(each.track.rate_deg_s).max()) for run in results for each in run.replays), 3
            ),
            "heading_rms_deg": rounded(math.sqrt(np.mean([(each.heading_rms_deg or 0.0) ** 2 for each in results])), 3),
            **({"left_out_heading_deg": rounded(float(np.median(headings)), 3)} if headings else {}),
            "left_out_error_m": [rounded(each, 3) for each in misses if each is not None],
        }
    return (
        record
        | learnt.record
        | {
            "undetermined": [name for name, each in learnt.parameters.items() if not each.determined],
            "intervals": {name: [each.low, each.high] for name, each in learnt.parameters.items()},
        }
    )
