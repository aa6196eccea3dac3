"""One ship as she is conned along a stretch of the line, step by step on the stand-in."""

import math

import numpy as np

from wheelover.jit import entry, part
from wheelover.models.solver.layout import Record
from wheelover.planning.conning.layout import CON, RUN, STEP_ON, terms_of
from wheelover.units import Array

_terms_of = part(terms_of)


@part
def _within(value: float, limit: float) -> float:
    return min(max(value, -limit), limit)


@part
def _over_ground(ship: Record, u: float, v: float, crab: float) -> tuple[float, float]:
    cosine, sine = math.cos(crab), math.sin(crab)
    return u * cosine - v * sine + ship.set_along, u * sine + v * cosine + ship.set_across


@part
def _look(ship: Record, places: Record, rules: Record) -> None:
    """Find what the plan has where she is, how she moves against it, and the helm that would bring her back to it."""
    place = min(ship.along / rules.spacing, ship.last - ship.first) if ship.along > 0 else 0.0
    ship.place = ship.first + np.floor(place)
    plan, gains = places[int(ship.place)], rules.gains
    ship.crab = ship.heading - plan.course - plan.curvature * rules.spacing * (place - np.floor(place))
    ship.set_along = plan.along + ship.north * plan.cosine + ship.east * plan.sine
    ship.set_across = plan.across + ship.east * plan.cosine - ship.north * plan.sine
    ahead, opening = _over_ground(ship, plan.u, ship.v, ship.crab)
    ship.ahead, ship.course_error = max(ahead, 0.05), math.atan2(opening, ahead)
    more_drift = ship.v / plan.u - plan.drift
    ship.correction = -(
        gains[0] * _within(ship.aside, rules.furthest)
        + gains[1] * (ship.course_error - more_drift)
        + gains[2] * more_drift
        + gains[3] * (ship.r - plan.r * ship.ahead / plan.ground)
        + gains[4] * (ship.rudder + ship.carried - plan.rudder)
    )


@part
def _con(ship: Record, plan: Record, rules: Record, within: float) -> None:
    """Give any order that falls due before she is next looked at, `within` from now.

    A cue is obeyed in time for the helm to go on at its place. No correction is ordered just before one.
    """
    to_cue = (plan.cue - ship.along) / ship.ahead + min(ship.late, 0.0)
    coming = to_cue < rules.reaction + within
    cued = coming and plan.cue > ship.cued + rules.spacing / 8
    # An order that must stand until a cue comes is held for longer, so it corrects her more gently.
    held = (plan.next_span / ship.ahead if coming else to_cue - rules.reaction) / rules.hold
    wanted = (plan.next_helm if coming else plan.helm) - ship.carried
    wanted += ship.correction / held if 1 < held < 2.3 else ship.correction
    free = ship.since >= rules.hold and to_cue > rules.hold + rules.reaction + within
    helm = _within(rules.five * np.rint(wanted / rules.five), rules.most)
    if (cued or (free and abs(wanted - ship.order) > rules.matters)) and abs(helm - ship.order) > rules.five / 2:
        ship.before, ship.order, ship.since = ship.order, helm, 0.0
        ship.wait = (to_cue + max(ship.late, 0.0) if cued else rules.reaction) + rules.dead
    if cued:
        ship.cued = plan.cue


@part
def _turn_wheel(ship: Record, order: float, span: float, gear: float) -> float:
    """Move the rudder towards an order for so long, and return the integral of its angle."""
    move = _within(order - ship.rudder, gear * span)
    ship.rudder += move
    return float(ship.rudder * span - move * abs(move) / (2 * gear))


@part
def _step(ship: Record, plan: Record, rules: Record, turning: Array, own: Array) -> None:
    """Move her on by one step under her orders. `own` is her stand-in, and `turning` the model's."""
    step, first, waiting = rules.step, ship.rudder, min(max(ship.wait, 0.0), rules.step)
    area = _turn_wheel(ship, ship.before, waiting, rules.gear)
    area += _turn_wheel(ship, ship.order, step - waiting, rules.gear)
    ship.wait -= step
    carried = ship.really_carried
    terms = _terms_of(plan.u if rules.slows else 1.0, ship.v, ship.r, area / step + carried, first + carried)
    more_v, more_r, turn, surprise = plan.push_v, plan.push_r, step * ship.r + plan.push_turn, 0.0
    for k in range(len(terms)):
        more_v, more_r, turn = more_v + own[0, k] * terms[k], more_r + own[1, k] * terms[k], turn + own[2, k] * terms[k]
        surprise += (own[1, k] - turning[1, k]) * terms[k]
    ship.carried += step / rules.learning * (surprise / rules.bite + carried - ship.carried)
    crab = ship.crab + (turn - plan.curvature * ship.ahead * step) / 2
    ahead, opening = _over_ground(ship, plan.u, ship.v + more_v / 2, crab)
    ship.along += step * max(ahead, 0.02) / max(1 - plan.curvature * ship.aside, 0.3)
    ship.aside, ship.heading, ship.since = ship.aside + step * opening, ship.heading + turn, ship.since + step
    # The stand-in knows nothing of motion far beyond its lesson, so she is kept within what a ship can do.
    ship.v, ship.r = _within(ship.v + more_v, 0.7), _within(ship.r + more_r, 3.0)


@part
def _run(ship: Record, places: Record, rules: Record, turning: Array, own: Array, marks: Array, seen: Array) -> None:
    """Con her past each mark, and note there how far aside she is, her crab angle and the helm that is ordered."""
    mark, steps_left = 0, 4 * marks[-1] / rules.step
    while mark < len(marks):
        plan = places[int(ship.place)]
        _con(ship, plan, rules, rules.step)
        along, aside, crab = ship.along, ship.aside, ship.crab
        _step(ship, plan, rules, turning, own)
        _look(ship, places, rules)
        steps_left -= 1
        # One that makes next to no way is left where she is.
        while mark < len(marks) and (marks[mark] < ship.along or not steps_left > 0):
            share = min((marks[mark] - along) / (ship.along - along), 1.0)
            seen[0, mark], seen[1, mark] = aside + share * (ship.aside - aside), crab + share * (ship.crab - crab)
            seen[2, mark] = ship.order
            mark += 1


@entry("the conning of ships")
def work(
    action: int,
    ships: Record,
    places: Record,
    rules: Record,
    turning: Array,
    own: Array,
    within: float,
    marks: Array,
    seen: Array,
) -> None:
    """Do that to each of `ships`, which has a row for each stretch. `own` has one stand-in for all, or one a column."""
    for row in range(ships.shape[0]):
        for column in range(ships.shape[1]):
            ship, hers = ships[row, column], own[column % len(own)]
            if action == CON:
                _con(ship, places[int(ship.place)], rules[0], within)
            elif action == RUN:
                _run(ship, places, rules[0], turning, hers, marks[row], seen[row, column])
            else:
                if action == STEP_ON:
                    _step(ship, places[int(ship.place)], rules[0], turning, hers)
                _look(ship, places, rules[0])
