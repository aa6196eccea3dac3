"""One step of a ship that is being conned along a stretch of the line, on the stand-in.

`ship` has the fields of `SHIP`, and `plan` those of `PLANNED`. NumPy runs this with an array in each field, for many
ships at once. `compiled.py` runs the very same with a number in each, which is quicker once Numba has been loaded.
"""

from typing import Any

import numpy as np

from wheelover.planning.conning.layout import terms_of


def either(condition: Any, chosen: Any, otherwise: Any) -> Any:
    """For each ship, one value or the other."""
    return np.where(condition, chosen, otherwise)


def applied(coefficients: Any, terms: Any) -> Any:
    """Each of the four rows of each ship's coefficients, times her terms."""
    return np.einsum("ct...,t...->c...", coefficients, np.array(terms))


def within(value: Any, low: Any, high: Any) -> Any:
    """The value, kept between those."""
    return np.minimum(np.maximum(value, low), high)


def over_ground(ship: Any, u: Any, v: Any, crab: Any) -> tuple[Any, Any]:
    """Her speed along the line, and to starboard of it."""
    cosine, sine = np.cos(crab), np.sin(crab)
    return u * cosine - v * sine + ship.set_along, u * sine + v * cosine + ship.set_across


def locate(ship: Any, rules: Any) -> Any:
    """Find the last place of her stretch that she has passed. Returns how far past it she is."""
    place = either(ship.along > 0, np.minimum(ship.along / rules.spacing, ship.last - ship.first), 0.0)
    ship.place = ship.first + np.floor(place)
    return rules.spacing * (place - np.floor(place))


def look(ship: Any, plan: Any, rules: Any, past: Any) -> None:
    """Find how she moves against the plan, and the helm that would bring her back to it."""
    ship.crab = ship.heading - plan.course - plan.curvature * past
    ship.set_along = plan.along + ship.north * plan.cosine + ship.east * plan.sine
    ship.set_across = plan.across + ship.east * plan.cosine - ship.north * plan.sine
    ahead, opening = over_ground(ship, plan.u, ship.v, ship.crab)
    ship.ahead, ship.course_error = np.maximum(ahead, 0.05), np.arctan2(opening, ahead)
    more_drift, gains = ship.v / plan.u - plan.drift, rules.gains
    ship.correction = -(
        gains[0] * within(ship.aside, -rules.furthest, rules.furthest)
        + gains[1] * (ship.course_error - more_drift)
        + gains[2] * more_drift
        + gains[3] * (ship.r - plan.r * ship.ahead / plan.ground)
        + gains[4] * (ship.rudder + ship.carried - plan.rudder)
    )


def con(ship: Any, plan: Any, rules: Any, until_next: float) -> None:
    """Give any order that falls due before she is next looked at.

    A cue is obeyed in time for the helm to go on at its place. No correction is ordered just before one.
    """
    to_cue = (plan.cue - ship.along) / ship.ahead + np.minimum(ship.late, 0.0)
    coming = to_cue < rules.reaction + until_next
    cued = coming & (plan.cue > ship.cued + rules.spacing / 8)
    # An order that must stand until a cue comes is held for longer, so it corrects her more gently.
    held = either(coming, plan.next_span / ship.ahead, to_cue - rules.reaction) / rules.hold
    gently = ship.correction / either((held > 1) & (held < 2.3), held, 1.0)
    wanted = either(coming, plan.next_helm, plan.helm) + gently - ship.carried
    free = (ship.since >= rules.hold) & (to_cue > rules.hold + rules.reaction + until_next)
    helm = within(rules.five * np.rint(wanted / rules.five), -rules.most, rules.most)
    given = (cued | (free & (abs(wanted - ship.order) > rules.matters))) & (abs(helm - ship.order) > rules.five / 2)
    wait = either(cued, to_cue + np.maximum(ship.late, 0.0), rules.reaction) + rules.dead
    ship.before, ship.wait = either(given, ship.order, ship.before), either(given, wait, ship.wait)
    ship.order, ship.since = either(given, helm, ship.order), either(given, 0.0, ship.since)
    ship.cued = either(cued, plan.cue, ship.cued)


def turn_wheel(ship: Any, order: Any, span: Any, gear: float) -> Any:
    """Move the rudder towards an order for so long, and return the integral of its angle."""
    move = within(order - ship.rudder, -gear * span, gear * span)
    ship.rudder = ship.rudder + move
    return ship.rudder * span - move * abs(move) / (2 * gear)


def move_on(ship: Any, plan: Any, rules: Any, coefficients: Any) -> None:
    """Move her on by one step under her orders.

    `coefficients` has her stand-in's three rows, and then by how much the second differs from the model's.
    """
    step, first, waiting = rules.step, ship.rudder, within(ship.wait, 0.0, rules.step)
    area = turn_wheel(ship, ship.before, waiting, rules.gear) + turn_wheel(ship, ship.order, step - waiting, rules.gear)
    carried, u = ship.really_carried, 1.0 + rules.slows * (plan.u - 1.0)
    terms = terms_of(u, ship.v, ship.r, area / step + carried, first + carried)
    more_v, more_r, turn, surprise = applied(coefficients, terms)
    more_v, more_r, turn = more_v + plan.push_v, more_r + plan.push_r, turn + step * ship.r + plan.push_turn
    ship.carried = ship.carried + step / rules.learning * (surprise / rules.bite + carried - ship.carried)
    crab = ship.crab + (turn - plan.curvature * ship.ahead * step) / 2
    ahead, opening = over_ground(ship, plan.u, ship.v + more_v / 2, crab)
    ship.along = ship.along + step * np.maximum(ahead, 0.02) / np.maximum(1 - plan.curvature * ship.aside, 0.3)
    ship.aside, ship.heading = ship.aside + step * opening, ship.heading + turn
    ship.since, ship.wait = ship.since + step, ship.wait - step
    # The stand-in knows nothing of motion far beyond its lesson, so she is kept within what a ship can do.
    ship.v, ship.r = within(ship.v + more_v, -0.7, 0.7), within(ship.r + more_r, -3.0, 3.0)
