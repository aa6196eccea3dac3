"""The steps of a conned ship, compiled for one ship at a time."""

from typing import Any

from numba.extending import overload, register_jitable

from wheelover.jit import entry, part
from wheelover.models.solver.layout import Record
from wheelover.planning.conning.layout import CON, RUN, STEP_ON, terms_of
from wheelover.planning.conning.stepping import (
    applied,
    con,
    either,
    locate,
    look,
    move_on,
    over_ground,
    turn_wheel,
    within,
)
from wheelover.units import Array

_OPTIONS: Any = {"error_model": "numpy", "_nrt": False}


def _either(condition: Any, chosen: Any, otherwise: Any) -> Any:
    return lambda condition, chosen, otherwise: chosen if condition else otherwise


def _applied(coefficients: Any, terms: Any) -> Any:
    def applied(coefficients: Any, terms: Any) -> Any:
        a = b = c = d = 0.0
        for k, term in enumerate(terms):
            a, b = a + coefficients[0, k] * term, b + coefficients[1, k] * term
            c, d = c + coefficients[2, k] * term, d + coefficients[3, k] * term
        return a, b, c, d

    return applied


for _function, _for_numbers in ((either, _either), (applied, _applied)):
    overload(_function, jit_options=_OPTIONS, strict=False)(_for_numbers)
for _step in (terms_of, within, over_ground, locate, look, con, turn_wheel, move_on):
    register_jitable(**_OPTIONS)(_step)


@part
def _look(ship: Record, places: Record, rules: Record) -> None:
    past = locate(ship, rules)
    look(ship, places[int(ship.place)], rules, past)


@part
def _run(ship: Record, places: Record, rules: Record, coefficients: Array, marks: Array, seen: Array) -> None:
    mark, steps_left = 0, rules.most_steps
    while mark < len(marks):
        con(ship, places[int(ship.place)], rules, rules.step)
        along, aside, crab = ship.along, ship.aside, ship.crab
        move_on(ship, places[int(ship.place)], rules, coefficients)
        _look(ship, places, rules)
        steps_left -= 1
        while mark < len(marks) and (marks[mark] < ship.along or steps_left <= 0):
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
    coefficients: Array,
    span: float,
    marks: Array,
    seen: Array,
) -> None:
    """Do that to each of `ships`, which has a row for each stretch. `coefficients` are for all, or for each column."""
    for row in range(ships.shape[0]):
        for column in range(ships.shape[1]):
            ship, hers = ships[row, column], coefficients[column % len(coefficients)]
            if action == CON:
                con(ship, places[int(ship.place)], rules[0], span)
            elif action == RUN:
                _run(ship, places, rules[0], hers, marks[row], seen[row, column])
            else:
                if action == STEP_ON:
                    move_on(ship, places[int(ship.place)], rules[0], hers)
                _look(ship, places, rules[0])
