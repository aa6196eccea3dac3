"""The standard encounter sets, and a closest-approach calculation of their own."""

import csv

import numpy as np

import wheelover
from tests.support.reference import KNOT, fly_linear, vector
from wheelover import Target


def imazu(data, speed_kn=15.0):
    """Each Imazu problem's arguments. Own ship is 6 nm south of the origin, on 000."""
    cases = {}
    for row in csv.DictReader((data / "encounters" / "imazu.csv").read_text().splitlines()):
        place = 1852 * complex(float(row["north_nm"]) + 6, float(row["east_nm"]))
        target = Target(
            np.degrees(np.angle(place)) % 360,
            abs(place),
            float(row["course_deg"]),
            speed_kn * float(row["speed_ratio"]),
        )
        cases.setdefault(row["case"], {"course_deg": 0.0, "speed_kn": speed_kn, "targets": [], "cpa_m": 926.0})[
            "targets"
        ].append(target)
    return cases


def dnv(data):
    files = sorted((data / "encounters" / "dnv").glob("*.json"))
    return {file.stem[-2:]: wheelover.read_situation(file).for_avoid() | {"cpa_m": 0.3 * 1852} for file in files}


def least_range_m(plan, targets, path=None):
    """The least range to any target, by brute force along a path of (times, positions): by default the plan's track."""
    t_s, own = path or (plan.track.t_s, plan.track.position_m)
    fine = np.arange(0, t_s[-1], 0.5)
    own = np.interp(fine, t_s, own)
    return min(
        np.abs(
            vector(each.bearing_deg, each.range_m) + vector(each.course_deg, each.speed_kn * KNOT) * fine - own
        ).min()
        for each in targets
    )


def reflown(plan, orders, end_s):
    """Helm orders on a linear plan's constants, flown by the reference integrator."""
    flown = fly_linear(orders, plan.model.constants, plan.course_before_deg, plan.speed_kn, end_s, plan.model.length_m)
    t_s = np.arange(0, end_s, 3.0)
    return t_s, np.array([flown(t)[0] for t in t_s])
