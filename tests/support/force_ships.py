"""Ships for the force model: scaled, stripped to their particulars, or drawn at random."""

import numpy as np

import wheelover
from tests.support.data import ROOT
from tests.support.ships import changed
from wheelover import Current, Order, Waves, Wind
from wheelover.documents import validate

FERRY = wheelover.load_ship(ROOT / "examples" / "ferry.toml")

# starboard and port (advance, tactical diameter) in lengths, the 10/10 overshoots, the first 20/20 overshoot
CHECKS = {
    "kvlcc2": ([(3.132, 3.113), (3.142, 3.099)], [5.5, 14.8], 12.0),
    "kcs": ([(3.37, 3.57), (3.25, 3.35)], [6.2, 12.4], 13.9),
    "mariner": ([(3.54, 6.40), (3.71, 6.65)], [4.9, 4.4], 7.8),
}


def main_figures(trials):
    """The figures of CHECKS, from a set of trials."""
    length_m = trials.model.length_m
    turns = [(each.advance_m / length_m, each.tactical_diameter_m / length_m) for each in trials.turning.values()]
    return np.array(turns), np.array(
        [*trials.zigzag_10["starboard"].overshoots_deg[:2], trials.zigzag_20["starboard"].overshoots_deg[0]]
    )


def particulars_only(name):
    """A bundled ship with only her dimensions, displacement, screw and telegraph."""
    gone = ["rudder", "propeller.kt", "conditions.loaded.mmg", "conditions.loaded.centre_of_gravity_m"]
    return changed(name, dict.fromkeys(gone))


def ship_of(length_m, breadth_m, draught_m, block, diameter_m, speed_kn, condition=None, propeller=None, **more):
    tonnes = 1.025 * block * length_m * breadth_m * draught_m
    return validate(
        wheelover.Ship,
        {
            "format": 1,
            "name": "Made up",
            "length_m": length_m,
            "breadth_m": breadth_m,
            "propeller": {"diameter_m": diameter_m, "pitch_ratio": 0.9} | (propeller or {}),
            "telegraph": [{"order": "full ahead", "rpm": 42 * speed_kn / diameter_m, "speed_kn": {"loaded": speed_kn}}],
            "conditions": {"loaded": {"displacement_t": tonnes, "draught_m": draught_m} | (condition or {})},
        }
        | more,
        "a test",
    )


def random_ship(rng):
    length_m = float(np.exp(rng.uniform(np.log(15), np.log(400))))
    breadth_m = length_m / rng.uniform(3.5, 9)
    draught_m = breadth_m / rng.uniform(2.2, 5)
    screw = {
        "count": int(rng.choice([1, 1, 2, 3])),
        "controllable": bool(rng.random() < 0.25),
        "pitch_ratio": rng.uniform(0.8, 1.4),
    }
    return ship_of(
        *(length_m, breadth_m, draught_m, rng.uniform(0.45, 0.88), min(rng.uniform(0.45, 0.75) * draught_m, 15)),
        speed_kn=rng.uniform(0.8, 1.7) * length_m**0.5,
        condition={"trim_m": rng.uniform(-0.1, 0.4) * draught_m},
        propeller=screw,
        thrusters=[{"position": end, "power_kw": 0.04 * length_m**2} for end in ("bow", "stern")],
    )


def random_flight(seed):
    """A random ship under random orders and weather, from ahead, astern or rest."""
    rng = np.random.default_rng(seed)
    ship = random_ship(rng)
    full, duration_s = ship.telegraph[0], 60 * ship.length_m**0.5
    orders = []
    for t_s in np.sort(rng.uniform(0, duration_s, 6)).tolist():
        engine = (
            {"pitch": rng.uniform(-1, 1), "rpm": full.rpm}
            if ship.propeller.controllable
            else {"rpm": rng.uniform(-1, 1) * full.rpm}
        )
        parts = [
            {"rudder_deg": rng.uniform(-35, 35)},
            {"heading_deg": rng.uniform(0, 360)},
            engine,
            {"engine": "stop"},
            {"engine": "astern"},
        ]
        parts += [{"bow_thruster": rng.uniform(-1, 1), "stern_thruster": rng.uniform(-1, 1)}]
        parts += [{"port_rpm": rng.uniform(0, 1) * full.rpm}] * (ship.propeller.count > 1)
        orders.append(Order(t_s, **parts[rng.integers(len(parts))] | parts[rng.integers(len(parts))]))
    weather = {
        "wind": Wind(rng.uniform(0, 360), rng.uniform(0, 60)),
        "current": Current(rng.uniform(0, 360), rng.uniform(0, 4)),
        "waves": Waves(rng.uniform(0, 360), rng.uniform(0, 0.02) * ship.length_m),
        "depth_m": ship.loading().condition.draught_m * rng.uniform(1.21, 6),
    }
    weather = {name: value for name, value in weather.items() if rng.random() < 0.5}
    speed_kn = float(rng.choice([0, -0.3, 0.4, 1])) * full.speed_kn["loaded"]
    return wheelover.simulate(
        ship, orders, speed_kn=speed_kn, duration_s=duration_s, step_s=duration_s / 100, **weather
    )


def is_sound(track):
    """Finite in every channel and force, and no faster than a ship can go."""
    finite = all(np.isfinite(values).all() for values in (track.columns() | track.forces).values())
    return finite and track.speed_kn.max() < 60
