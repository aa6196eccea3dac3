"""The poster's figures for shallow water and wind, which only a force model can give."""

import math

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.environment import Environment, Wind
from wheelover.models.orders import State
from wheelover.trials.poster.figures import Row, marked
from wheelover.units import GRAVITY_MS2, KNOT_MS

SHALLOW_RATIO = 1.2
SQUAT_RATIOS = {"squat_1_2_m": SHALLOW_RATIO, "squat_1_5_m": 1.5, "squat_2_m": 2.0, "squat_3_m": 3.0}
# Her midship section as a share of the channel's, over the range of Barrass's formula.
BLOCKAGES = {"blockage_10_m": 0.10, "blockage_15_m": 0.15, "blockage_20_m": 0.20, "blockage_25_m": 0.25}
WIND_KN = 30.0
STRONGEST_WIND_KN = 80
DRIFT_S = 1200.0
_MOST_DEPTH_FROUDE = 0.7
_INSTANT = np.array([0.0, 1e-3])


def _squat_m(model: Model, speed_kn: float, depth_m: float) -> float | None:
    """None where she is too fast for the formula."""
    if speed_kn * KNOT_MS > _MOST_DEPTH_FROUDE * math.sqrt(GRAVITY_MS2 * depth_m):
        return None
    return float(model.fly([], State(speed_kn), _INSTANT, Environment(depth_m=depth_m)).squat_m[0])


def shallow_approach(model: Model, full_kn: float) -> tuple[float, float]:
    """The depth of 1.2 draughts, and half ahead, eased until squat takes no more than half of her clearance."""
    draught_m = model.loading.deepest_draught_m
    depth_m, half = SHALLOW_RATIO * draught_m, model.loading.telegraph("half ahead")
    speed_kn = (half and half.speed_kn.get(model.loading.name)) or round(2 / 3 * full_kn, 1)
    while speed_kn > 0.5 and (_squat_m(model, speed_kn, depth_m) or math.inf) > (depth_m - draught_m) / 2:
        speed_kn = math.ceil(2 * speed_kn - 1) / 2
    return depth_m, speed_kn


def squat_rows(model: Model, full_kn: float) -> list[Row]:
    """Squat against speed in open water, at each ratio of depth to her deepest draught."""
    draught_m = model.loading.deepest_draught_m
    step_kn = next(step for step in (0.1, 0.25, 0.5, 1, 2, 3, 4, 5, 10, math.inf) if full_kn / step <= 8)
    rows = []
    for speed_kn in [*(step_kn * np.arange(1, full_kn / step_kn - 0.25)).tolist(), full_kn]:
        found: dict[str, float | str] = {}
        for key, ratio in SQUAT_RATIOS.items():
            squat_m = _squat_m(model, speed_kn, ratio * draught_m)
            found[key] = "too fast" if squat_m is None else "aground" if squat_m >= (ratio - 1) * draught_m else squat_m
        rows.append(Row(f"{speed_kn:.3g} kn", marked("given", speed_kn=speed_kn) | marked("estimated", **found)))
    return rows


def channel_squat_rows(open_water: list[Row], block: float, draught_m: float) -> list[Row]:
    """Squat in a channel 1.2 draughts deep, by Barrass (2004), and never less than the `open_water` rows give."""
    depth_m, rows = SHALLOW_RATIO * draught_m, []
    for row in open_water:
        speed_kn, least = row.number("speed_kn") or 0.0, row.figures["squat_1_2_m"].value
        froude = speed_kn * KNOT_MS / math.sqrt(GRAVITY_MS2 * depth_m)
        found: dict[str, float | str] = {}
        for key, blockage in BLOCKAGES.items():
            # Above this depth Froude number, no steady flow can carry the water back past her.
            if froude > (2 * math.sin(math.asin(1 - blockage) / 3)) ** 1.5:
                found[key] = "too fast"
            elif isinstance(least, str):
                found[key] = least
            else:
                squat_m = max(5.74 * blockage**0.76 * block * speed_kn**2 / 100, least)
                found[key] = "aground" if squat_m >= depth_m - draught_m else squat_m
        rows.append(Row(row.name, marked("given", speed_kn=speed_kn) | marked("estimated", **found)))
    return rows


def _strongest_held_kn(model: Model, speed_kn: float, from_deg: float) -> float | str:
    for wind_kn in range(5, STRONGEST_WIND_KN + 1, 5):
        if model.steady(speed_kn, 0.0, Environment(wind=Wind(from_deg, wind_kn))) is None:
            return wind_kn - 5
    return f"over {STRONGEST_WIND_KN}"


def wind_rows(model: Model, speed_kn: float) -> list[Row]:
    """A wind on the starboard side: its forces on her at rest, and keeping a course in it at `speed_kn`."""
    rows = []
    for from_deg in range(0, 181, 30):
        windy = Environment(wind=Wind(from_deg, WIND_KN))
        forces = model.fly([], State(0.0, rpm=0.0), _INSTANT, windy).forces
        held = model.steady(speed_kn, 0.0, windy)
        found = marked(
            "estimated",
            **{key: float(forces[key][0]) for key in ("wind_x_n", "wind_y_n", "wind_moment_n_m")},
            helm_deg=held.rudder_deg if held else "not held",
            leeway_deg=math.degrees(math.atan2(held.sway_ms, held.speed_kn * KNOT_MS)) if held else "not held",
            strongest_wind_kn=_strongest_held_kn(model, speed_kn, from_deg),
        )
        rows.append(Row(f"{from_deg:03d}°", marked("given", wind_kn=WIND_KN, speed_kn=speed_kn) | found))
    return rows


def drift_rows(model: Model) -> list[Row]:
    """Twenty minutes of drifting with the engine stopped, from rest with the wind on the starboard beam."""
    rows = []
    for wind_kn in (10, 20, 30, 40):
        track = model.fly([], State(0.0, rpm=0.0), np.array([0.0, DRIFT_S]), Environment(wind=Wind(90, wind_kn)))
        found = marked(
            "estimated",
            drift_m=float(abs(track.position_m[-1])),
            final_speed_kn=math.hypot(track.surge_ms[-1], track.sway_ms[-1]) / KNOT_MS,
            heading_change_deg=float(track.turned_deg[-1]),
        )
        rows.append(Row(f"{wind_kn} kn", found))
    return rows
