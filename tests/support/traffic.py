"""The standard encounter sets, and a closest-approach calculation of their own."""

import csv
from dataclasses import replace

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


def all_advised(ship, case, every_s=60, lasts_s=3600):
    """The least range from own ship to any other, when every ship asks for advice each minute and follows it.

    Each is that `ship`, sees the others' present course and speed, and stands on for as long as she is told to.
    """
    starts = [Target(0, 0, case["course_deg"], case["speed_kn"]), *case["targets"]]
    orders, busy_s = [[wheelover.Order(0, heading_deg=each.course_deg)] for each in starts], [0.0] * len(starts)

    def flown(number):
        first = starts[number]
        run = wheelover.simulate(
            ship, orders[number], speed_kn=first.speed_kn, heading_deg=first.course_deg, duration_s=lasts_s, step_s=1
        )
        return run.position_m + vector(first.bearing_deg, first.range_m)

    paths = [flown(number) for number in range(len(starts))]
    for t in range(0, lasts_s - every_s, every_s):
        places, motions = [each[t] for each in paths], [each[t + 1] - each[t] for each in paths]
        polar = [(np.degrees(np.angle(each)) % 360, abs(each) / KNOT) for each in motions]
        for number in [number for number, until_s in enumerate(busy_s) if t >= until_s]:
            apart = [(place - places[number], *motion) for place, motion in zip(places, polar, strict=True)]
            seen = [Target(np.degrees(np.angle(at)) % 360, abs(at), *motion) for at, *motion in apart if at]
            asked = dict(zip(("course_deg", "speed_kn"), polar[number], strict=True))
            plan = wheelover.plan_avoid(ship, **asked, targets=seen, cpa_m=case["cpa_m"], horizon_s=3600)
            if plan.orders and min(each.may_act_s or 0 for each in plan.targets if each.dangerous) < 1:
                orders[number] += [replace(each, t_s=each.t_s + t) for each in plan.orders]
                busy_s[number], paths[number] = t + plan.orders[-1].t_s + every_s, flown(number)
    return min(np.abs(each - paths[0]).min() for each in paths[1:])
