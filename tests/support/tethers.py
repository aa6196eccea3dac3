"""Rigs, check figures and second methods for the tether. Each `*_error` is the worst, as a share of the force."""

import math

import numpy as np
from scipy.integrate import simpson, solve_ivp
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from wheelover import Rig, load_rig, revised_rig, solve_tether

# By speed: astern and upward on the vehicle, astern and downward on the ship, and the depressor astern and down.
CHECKS = {
    "one-link": {
        0.5: (36.13, 8.67, 35.62, 8.02),
        1.0: (143.76, 33.69, 143.25, 33.04),
        1.5: (323.14, 75.39, 322.63, 74.74),
    },
    "two-links": {
        0.5: (18.93, 4.02, 307.5, 1095.2, 11.20, 48.71),
        1.0: (114.56, 31.95, 975.9, 964.3, 32.42, 37.97),
        1.5: (391.56, 157.18, 1892.1, 1108.1, 41.49, 27.83),
    },
}
PULL_BY_LENGTH = {110: 404, 150: 193, 200: 148, 250: 129, 300: 120}
DEPRESSOR = {"weight_in_water_n": 981, "drag_coefficient": 1.2, "volume_m3": 1}
SHEAR = [
    {"depth_m": 0, "speed_ms": 0.6, "set_deg": 100},
    {"depth_m": 30, "speed_ms": 0.4, "set_deg": 170},
    {"depth_m": 90, "speed_ms": 0.2, "set_deg": 300},
]


def cable(length_m, weight=0.0, diameter_m=0.01, **more):
    return {"length_m": length_m, "diameter_m": diameter_m, "weight_in_water_n_m": weight, **more}


def rig(cables, place=(0, 0, 100), speed_ms=1.0, vehicle=None, **more):
    vehicle = ({"position_m": list(place)} if place else {}) | (vehicle or {})
    return Rig(format=1, speed_ms=speed_ms, vehicle=vehicle, cables=cables, **more)


def pair(**body):
    return [cable(50, 2.796, 0.019, body=DEPRESSOR | body), cable(100, 0.0069)]


def ends(tether):
    return np.array([tether.force_on_vehicle_n, tether.force_on_ship_n])


def apart(found, expected):
    return float(np.max(np.linalg.norm(np.subtract(found, expected), axis=-1) / np.linalg.norm(expected, axis=-1)))


def table_row(name, speed_ms):
    tether = solve_tether(revised_rig(load_rig(name), speed_ms=speed_ms))
    vehicle, ship, depressor = tether.force_on_vehicle_n, tether.force_on_ship_n, tether.depressor_m
    return np.array(
        [-vehicle[0], -vehicle[2], -ship[0], ship[2], *([-depressor[0], depressor[2]] if depressor else [])]
    )


def table_error():
    return max(abs(table_row(name, v) / row - 1).max() for name, rows in CHECKS.items() for v, row in rows.items())


def length_error():
    pulls = [solve_tether(rig([cable(length, -0.0065)])).force_on_vehicle_n for length in PULL_BY_LENGTH]
    return abs(np.linalg.norm(pulls, axis=1) / list(PULL_BY_LENGTH.values()) - 1).max()


def catenary_ends(load, place, length_m):
    """The forces on vehicle and ship under a uniform load, from sinh x / x."""
    size = np.linalg.norm(load)
    way = np.array(load) / size
    along = way @ place
    across = place - along * way
    x = brentq(lambda x: math.sinh(x) / x - math.sqrt(length_m**2 - along**2) / np.linalg.norm(across), 1e-9, 50)
    vertex, lean = size * across / (2 * x), size * along / (2 * math.tanh(x)) * way
    return np.array([length_m * size / 2 * way - lean - vertex, length_m * size / 2 * way + lean + vertex])


def hanging_error():
    cases = [(2.0, (-80, 0, 40), 150), (-0.5, (30, 40, 100), 113), (9.0, (5, 0, 300), 1200)]
    return max(
        apart(ends(solve_tether(rig([cable(length, q)], place, 0.0))), catenary_ends([0, 0, q], place, length))
        for q, place, length in cases
    )


def critical_error():
    """A cable pulled along the angle at which drag and weight cancel across it lies straight."""
    errors = []
    for speed, q in (0.5, 3.0), (1.0, 1.0), (2.5, 8.0):
        drag = 1025 / 2 * 0.01 * speed**2
        angle = brentq(lambda a, drag=drag, q=q: 1.2 * drag * math.sin(a) ** 2 - q * math.cos(a), 0, math.pi / 2)
        way = np.array([-math.cos(angle), 0, math.sin(angle)])
        tether = solve_tether(rig([cable(200, q)], None, speed, {"force_n": (-50 * way).tolist()}))
        top_n = 50 + 200 * (q * math.sin(angle) + 0.02 * drag * math.cos(angle) ** 2)
        off_m = np.linalg.norm(points(tether) - np.outer(tether.shape.arc_m, way), axis=1).max()
        errors += [apart(tether.force_on_ship_n, top_n * way), off_m / 200]
    return max(errors)


def sheared():
    return rig(pair(), (-20, 35, 95), 0.7, current=SHEAR, heading_deg=20)


def mirror_error():
    """Port for starboard, ahead for astern, and a neutral cable about its mid-depth."""
    current = [layer | {"set_deg": 360 - layer["set_deg"]} for layer in SHEAR]
    port = solve_tether(rig(pair(), (-20, -35, 95), 0.7, current=current, heading_deg=340))
    ahead, astern = (solve_tether(rig(pair(), (20 * sign, 10, 95), sign)) for sign in (1.0, -1.0))
    neutral = solve_tether(rig([cable(200)]))
    return max(
        apart(ends(port) * [1, -1, 1], ends(solve_tether(sheared()))),
        apart(ends(astern) * [-1, 1, 1], ends(ahead)),
        apart(ends(neutral)[::-1] * [1, 1, -1], ends(neutral)),
    )


def cut_error():
    return max(
        apart(
            *(
                ends(solve_tether(rig(cables, (-20, 35, 95), current=current)))
                for cables in ([cable(70, q), cable(130, q)], [cable(200, q)])
            )
        )
        for q in (-0.3, 0.0, 2.0)
        for current in ([], SHEAR)
    )


def points(tether):
    return np.column_stack([tether.shape.ahead_m, tether.shape.starboard_m, tether.shape.down_m])


def _flow(rig, depth_m):
    flows = [each.speed_ms * np.exp(1j * math.radians(each.set_deg - rig.heading_deg)) for each in rig.current]
    flow = np.interp(depth_m, [each.depth_m for each in rig.current], flows) if flows else 0j
    return np.array([flow.real - rig.speed_ms, flow.imag, 0])


def _cable_load(rig, link, depth_m, way):
    flow, way = _flow(rig, depth_m), way / np.linalg.norm(way)
    along = flow @ way * way
    across = flow - along
    drag = link.normal_drag * np.linalg.norm(across) * across + link.tangential_drag * np.linalg.norm(along) * along
    return rig.water_density_kg_m3 / 2 * link.diameter_m * drag + [0, 0, link.weight_in_water_n_m]


def _body_load(rig, body, depth_m):
    if body is None:
        return np.zeros(3)
    flow, area = _flow(rig, depth_m), body.drag_coefficient * body.volume_m3 ** (2 / 3)
    return rig.water_density_kg_m3 / 2 * area * np.linalg.norm(flow) * flow + [0, 0, body.weight_in_water_n]


def whole_load(tether):
    """Drag and weight by Simpson's rule, from the shape's positions alone."""
    total = np.zeros(3)
    for number, link in enumerate(tether.rig.cables, 1):
        own = tether.shape.cable == number
        arcs, first = np.unique(tether.shape.arc_m[own].round(9), return_index=True)
        curve, fine = CubicSpline(arcs, points(tether)[own][first]), np.linspace(arcs[0], arcs[-1], 601)
        loads = [_cable_load(tether.rig, link, at[2], way) for at, way in zip(curve(fine), curve(fine, 1), strict=True)]
        total += simpson(loads, x=fine, axis=0) + _body_load(tether.rig, link.body, curve(arcs[-1])[2])
    return total


def balance_error():
    tethers = map(solve_tether, (load_rig("one-link"), load_rig("two-links"), sheared()))
    return max(apart(ends(tether).sum(0), whole_load(tether)) for tether in tethers)


def flown_down(tether):
    """The vehicle's place and the force on her, by SciPy from the force on the ship."""
    y = np.array([0, 0, 0, *tether.force_on_ship_n])
    for link in tether.rig.cables:

        def slope(_, y, link=link):
            return [*y[3:] / np.linalg.norm(y[3:]), *-_cable_load(tether.rig, link, y[2], y[3:])]

        y = solve_ivp(slope, (0, link.length_m), y, "DOP853", rtol=1e-10, atol=1e-10).y[:, -1]
        y[3:] -= _body_load(tether.rig, link.body, y[2])
    return y[:3], -y[3:]


def scipy_error():
    tether = solve_tether(sheared())
    return apart(flown_down(tether), [tether.rig.vehicle.position_m, tether.force_on_vehicle_n])


def seeded_rigs(count):
    """One to three cables, 1.001 to 5 times the distance. Half are out of plane, and a third in a sheared current."""
    random = np.random.default_rng(8)
    for number in range(count):
        depth = 10 * 300 ** random.random()
        place = (depth * np.array([random.uniform(-1, 1), random.uniform(-1, 1) * (number % 2), 1])).tolist()
        slack = 4000 ** random.random() / 1000 if random.random() < 0.5 else random.uniform(0.001, 4)
        lengths = math.hypot(*place) * (1 + slack) * random.dirichlet([3] * random.integers(1, 4))
        cables = [
            cable(length, float(random.choice([0, 1, -0.2])) * 10 ** random.uniform(-2, 1), random.uniform(0.005, 0.04))
            for length in lengths.tolist()
        ]
        for each in cables[:-1]:
            each["body"] = DEPRESSOR | {"weight_in_water_n": random.uniform(-300, 3000), "volume_m3": random.random()}
        depths = (0.0, depth / 2, depth) if number % 3 == 0 else ()
        current = [{"depth_m": z, "speed_ms": random.random(), "set_deg": random.uniform(0, 360)} for z in depths]
        yield rig(cables, place, 0.05 * 60 ** random.random(), current=current)


def converged(tether):
    """Whether its shape runs from the tow point to the vehicle, to a millionth of its length."""
    if not tether.feasible:
        return False
    misses = points(tether)[[0, -1]] - [[0, 0, 0], tether.rig.vehicle.position_m]
    return bool(abs(misses).max() < 1e-6 * sum(each.length_m for each in tether.rig.cables))


def largest(count):
    """200 m in `count` cables, in 200 layers of a ragged current."""
    random = np.random.default_rng(0)
    current = [
        {"depth_m": k / 2, "speed_ms": random.uniform(0.2, 0.5), "set_deg": random.uniform(60, 120)} for k in range(200)
    ]
    return rig([cable(200 / count, 0.1)] * count, current=current)


ERRORS = {
    "The check table: forces and the depressor's place, two rigs at three speeds": (table_error, 5e-3),
    "Pull against length, 110 to 300 m": (length_error, 5e-3),
    "The hanging catenary, with no flow": (hanging_error, 1e-4),
    "The straight line at the critical angle": (critical_error, 1e-4),
    "Mirror symmetry, three ways": (mirror_error, 1e-4),
    "A cable cut in two links": (cut_error, 1e-4),
    "End forces against drag and weight": (balance_error, 1e-4),
    "Two links in a sheared cross-current, against SciPy": (scipy_error, 1e-4),
}
