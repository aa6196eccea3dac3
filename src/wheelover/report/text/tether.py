"""A tether as text."""

import math
from collections.abc import Sequence

from wheelover.report.tables import Blocks, Table
from wheelover.tether.rig import Body
from wheelover.tether.solution import Tether
from wheelover.units import KNOT_MS


def speed_words(speed_ms: float) -> str:
    """A speed in both of its usual units."""
    return f"{speed_ms:.3g} m/s ({speed_ms / KNOT_MS:.2f} kn)"


def _row(name: str, vector: Sequence[float]) -> list[str]:
    return [name, *(f"{round(part, 1) + 0.0:.1f}" for part in vector)]


def body_name(body: Body) -> str:
    """What it is called: a float rises, and any other is a depressor."""
    return "Float" if body.weight_in_water_n < 0 else "Depressor"


def tether_title(tether: Tether) -> str:
    """One line that says what was solved."""
    return f"{tether.name} at {speed_words(tether.speed_ms)}" + ", as a catenary" * (tether.method == "catenary")


def tether_answer(tether: Tether) -> str:
    """The verdict, and the size of the pull at each end and of the thrust."""
    vehicle, ship, thrust = force_sizes(tether)
    return (
        f"{limits_verdict(tether)} Pull {vehicle} N on the vehicle and {ship} N on the ship. Thrust needed {thrust} N."
    )


def limits_verdict(tether: Tether) -> str:
    """Whether she is within her limits, which is the tightest, and what the cable would touch."""
    if tether.within_limits is None:
        words = "Not every limit can be checked." if tether.unchecked else "The file gives no limits to check."
    elif tether.within_limits:
        name = min(tether.margins, key=tether.margins.__getitem__)
        words = f"Within her limits: the tightest is {name}, with {tether.margins[name]:.0%} left."
    else:
        words = f"OUTSIDE her limits: {', '.join(name for name, left in tether.margins.items() if left < 0)}."
    return f"The cable would reach the {' and the '.join(tether.touches)}. {words}" if tether.touches else words


def force_sizes(tether: Tether) -> list[str]:
    """The pull on the vehicle, the pull on the ship and the thrust, in newtons."""
    forces = tether.force_on_vehicle_n, tether.force_on_ship_n, tether.thrust_n
    return [f"{math.hypot(*force or ()):.1f}" for force in forces]


def tether_text(tether: Tether) -> Blocks:
    """The end forces, thrust and places, each cable's tension and bend, and what is left of each limit."""
    title = f"{tether_title(tether)}."
    if not tether.feasible:
        return [title, f"CANNOT BE DONE. {tether.reason}"]
    bodies = [cable.body for cable in tether.rig.cables if cable.body]
    vectors = {
        "Pull on the vehicle, N": tether.force_on_vehicle_n,
        "Pull on the ship, N": tether.force_on_ship_n,
        "Thrust needed, N": tether.thrust_n,
        **{f"Force at held point {number}, N": force for number, force in enumerate(tether.holding_forces_n, 1)},
        "Vehicle's place, m": tether.vehicle_m,
        **{f"{body_name(first)}'s place, m": tether.depressor_m for first in bodies[:1]},
    }
    cables = [
        [
            str(number),
            f"{cable.length_m:g}",
            f"{link.most_tension_n:.1f}",
            "none" if link.least_bend_radius_m is None else f"{link.least_bend_radius_m:.2f}",
        ]
        for number, (cable, link) in enumerate(zip(tether.rig.cables, tether.links, strict=True), 1)
    ]
    blocks: Blocks = [
        title,
        limits_verdict(tether),
        Table(("", "Ahead", "Starboard", "Down"), [_row(name, each) for name, each in vectors.items() if each], "lrrr"),
        Table(("Cable", "Length, m", "Most tension, N", "Least bend radius, m"), cables, "lrrr"),
        f"Power, estimated by momentum theory: {tether.power_kw:.2f} kW.",
    ]
    if tether.assumed:
        blocks.append(f"Assumed: {', '.join(f'{name} = {value:g}' for name, value in tether.assumed.items())}.")
    return [*blocks, *limits_table(tether), f"The computed shape meets its ends to {tether.residual_m:.1g} m."]


def limits_table(tether: Tether) -> Blocks:
    """What is left of each limit, if the file gives any."""
    rows = [(name, f"{left:.0%}") for name, left in tether.margins.items()]
    rows += [(name, "not known") for name in tether.unchecked]
    return [Table(("Limit", "Left"), rows, "lr")] if rows else []
