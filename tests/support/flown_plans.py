"""Seeded plans, each flown by the reference integrator. The tests run a few, and the benchmarks many."""

import numpy as np

import wheelover
from tests.support.reference import KNOT, angle_between, closest_approach, drift_of, fly_linear, fly_uelen, vector
from tests.support.ships import turning_ship
from wheelover import Current, Target

# bearing, range in miles, course and speed, for own ship on 000 at 21 kn
ENCOUNTERS = {
    "head-on": (0, 8, 180, 15),
    "crossing": (45, 6, 270, 21),
    "overtaking": (0, 3, 0, 9),
    "stopped": (2, 4, 0, 0),
    "faster": (58, 7, 270, 33),
}


def random_ship(rng):
    """A ship with one row, and that row. One in four has T₁ = T₂."""
    t1 = rng.uniform(4, 60)
    row = {
        "rudder_deg": float(rng.choice([5, 10, 20])),
        "speed_kn": rng.uniform(8, 25),
        "rate_deg_s": rng.uniform(0.3, 2),
        "t1_s": t1,
        "t2_s": t1 if rng.random() < 0.25 else rng.uniform(0, 0.5) * t1,
        "delay_s": float(rng.choice([0, rng.uniform(0, 12)])),
    }
    return turning_ship(row, length_m=rng.uniform(60, 300)), row


def as_model(row, model, rudder_rate_deg_s):
    lags = {"constant-rate": (0, 0), "nomoto1": (row["t1_s"] + row["t2_s"], 0), "nomoto2": (row["t1_s"], row["t2_s"])}
    return row | dict(zip(("t1_s", "t2_s"), lags[model], strict=True)) | {"rudder_rate_deg_s": rudder_rate_deg_s}


def turn_misses(seed):
    """A random turn's distance from the new leg and its error in course, long after it ends."""
    rng = np.random.default_rng(seed)
    ship, row = random_ship(rng)
    from_deg = [0, 180, 350, 10, rng.uniform(0, 360)][seed % 5]
    to_deg = (from_deg + rng.choice([-1, 1]) * rng.uniform(1, 150)) % 360
    if seed % 7 == 0:
        from_deg, to_deg = to_deg, from_deg
    model = str(rng.choice(["constant-rate", "nomoto1", "nomoto2", "nomoto2"]))
    rate = rng.choice([None, rng.uniform(1, 5)])
    current = rng.choice([None, Current(rng.uniform(0, 360), rng.uniform(0, 3))])
    speed_loss = bool(rng.random() < 0.6)
    plan = wheelover.plan_turn(
        ship,
        from_deg=from_deg,
        to_deg=to_deg,
        speed_kn=row["speed_kn"],
        distance_m=15_000,
        rudder_deg=row["rudder_deg"],
        rudder_rate_deg_s=rate,
        speed_loss=speed_loss,
        current=current,
        model=model,
    )
    assert plan.feasible, plan.reason
    end_s = plan.end_s + 15 * max(120 / row["rate_deg_s"], row["t1_s"])
    length_m = ship.length_m if speed_loss else None
    flown = fly_linear(
        plan.orders, as_model(row, model, rate), plan.heading_before_deg, row["speed_kn"], end_s, length_m, current
    )
    position, heading = flown(end_s)
    made_good = np.degrees(np.angle(vector(heading, row["speed_kn"] * KNOT) + drift_of(current)))
    return abs(((position - vector(from_deg, 15_000)) / vector(to_deg)).imag), angle_between(made_good, to_deg)


def evasion_miss(kind, seed):
    """By how much a smallest evasion, or a latest one, passes wide of the distance asked."""
    rng = np.random.default_rng(seed)
    course_deg = [0, 180, 355, rng.uniform(0, 360)][seed % 4]
    bearing, miles, course, speed = ENCOUNTERS[kind]
    target = Target((course_deg + bearing + rng.uniform(-1, 1)) % 360, 1852 * miles, (course_deg + course) % 360, speed)
    ship, cpa_m = turning_ship(), rng.uniform(0.4, 1.2) * 1852
    choice = {"alter_deg": rng.uniform(45, 80)} if seed % 2 else {"min_alteration_deg": 0}
    plan = wheelover.plan_avoid(
        ship, course_deg=course_deg, speed_kn=21, targets=[target], cpa_m=cpa_m, rudder_deg=10, **choice
    )
    assert plan.feasible, plan.reason
    end_s = plan.track.t_s[-1]
    flown = fly_linear(plan.orders, ship.loading().condition.turning[0].model_dump(), course_deg, 21, end_s, 175)
    return closest_approach(flown, target, end_s) - cpa_m


def stop_misses(seed):
    """A random stop's distance from where it says it ends, and the drift that it reports."""
    rng = np.random.default_rng(seed)
    track_deg, speed_kn = rng.uniform(0, 360), rng.uniform(9, 18)
    current = Current((track_deg + 45 * seed + rng.uniform(-10, 10)) % 360, rng.uniform(0.2, 2))
    law, steer = str(rng.choice(["constant", "tapered", "delayed"])), ["constant", "track"][seed // 8 % 2]
    engine, over_ground = str(rng.choice(["astern", "astern", "stop"])), bool(rng.random() < 0.3)
    plan = wheelover.plan_stop(
        wheelover.load_ship("uelen"),
        track_deg=track_deg,
        speed_kn=speed_kn,
        distance_m=12_000,
        engine=engine,
        current=current,
        steer=steer,
        over_ground=over_ground,
        law=law,
    )
    assert plan.feasible, plan.reason
    position, speed = fly_uelen(plan.orders, law, speed_kn, plan.end_s, current)
    along = ((vector(plan.orders[-1].heading_deg, speed) + drift_of(current)) / vector(track_deg)).real
    assert abs((along if over_ground else speed) - plan.final_speed_kn * KNOT) < 0.005
    drift_m = plan.drift_m if steer == "track" else 0.0
    return abs(position - vector(track_deg) * (12_000 + 1j * drift_m)), abs(drift_m)
