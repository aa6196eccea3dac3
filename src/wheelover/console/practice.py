"""The routes of an exercise: starting it, the student's orders, and the debrief. Its picture is the live view's."""

import secrets
import time
from typing import Any

from fastapi import APIRouter, Response
from pydantic import Field

from wheelover.console.answers import Body, Typed, reply, ship_from
from wheelover.console.checks import check_summary
from wheelover.console.debriefing import debriefing
from wheelover.console.live import Live, Served
from wheelover.console.planning import MOST_MEMBERS, Task, cues_of
from wheelover.console.routes import RouteTask, planned_route
from wheelover.console.shelf import Shelved
from wheelover.console.simulated import Simulated
from wheelover.errors import InputError, check_range
from wheelover.planning.practice.lesson import lesson_of
from wheelover.questions.tasks import TASKS
from wheelover.report.records import plain

MOST_EXERCISES, FASTEST_PACE, LONGEST_SKIP_S = 8, 50.0, 600.0
_MOST_SKIPPING_S = 20.0

router = APIRouter(prefix="/api/practice", tags=["practice"])


class Conning(Body):
    """Any of these, taken in this order. `engine` is one of the exercise's `telegraph`. A `pace` of zero pauses her."""

    rudder_deg: float | None = None
    course_deg: float | None = None
    engine: Typed | None = None
    pace: float | None = Field(default=None, ge=0, le=FASTEST_PACE)
    skip_s: float = Field(default=0.0, ge=0, le=LONGEST_SKIP_S)


def _begun(live: Live, text: str, plan: Any) -> dict[str, Any]:
    lesson = lesson_of(ship_from(text), plan)
    key, simulated = secrets.token_hex(8), Simulated(lesson)
    with live.lock:
        live.exercises[key] = simulated
        if len(live.exercises) > MOST_EXERCISES:
            del live.exercises[next(iter(live.exercises))]
    return {
        "practice": key,
        "condition": plan.model.condition,
        "model": lesson.model.name,
        "telegraph": list(simulated.exercise.telegraph),
        "cpa_m": getattr(plan, "asked_cpa_m", None),
        "conning": cues_of(plan),
        "chart_check": check_summary(plan),
    }


@router.post("")
def begin(body: Task, live: Served, shelf: Shelved) -> dict[str, Any]:
    """Plan a turn, an evasion or a stop, and start its exercise, paused. Give /api/live its key, `practice`."""
    ready = shelf.lent(body)
    arguments = TASKS[body.task].arguments(body.inputs, **ready)
    # The corridor changes the plan only on a chart, or when the distance is to be kept at its edge.
    if doubt := arguments["corridor"] if arguments.get("at_edge") or body.chart_key else None:
        check_range("members", doubt.members, 1, MOST_MEMBERS)
    plan = TASKS[body.task].ask(ship_from(body.ship), arguments | {"corridor": doubt or False})
    return _begun(live, body.ship, plan)


@router.post("/route")
def begin_route(body: RouteTask, live: Served, shelf: Shelved) -> dict[str, Any]:
    """The same for a whole route."""
    corridor = body.corridor and bool(body.chart_key or body.chart)
    return _begun(live, body.ship, planned_route(body.model_copy(update={"corridor": corridor}), shelf))


@router.post("/{key}")
def con(key: str, body: Conning, live: Served) -> Response:
    """Give orders at her present moment, set her pace, or `skip_s` seconds ahead."""
    if body.rudder_deg is not None and body.course_deg is not None:
        raise InputError("give the helm or a course, and not both.", "course_deg")
    with (simulated := live.exercise(key)).lock:
        simulated.catch_up()
        if body.rudder_deg is not None:
            simulated.exercise.put_helm(body.rudder_deg)
        if body.course_deg is not None:
            simulated.exercise.steer(body.course_deg)
        if body.engine is not None:
            simulated.exercise.ring(body.engine)
        simulated.pace = simulated.pace if body.pace is None else body.pace
        simulated.sail(body.skip_s, time.monotonic() + _MOST_SKIPPING_S)
        return reply(plain(simulated.state()))


@router.get("/{key}/debrief")
def debrief(key: str, live: Served) -> Response:
    """The figures so far as `result`, their words as `blocks`, and a `drawing` in the plan's frame."""
    with (simulated := live.exercise(key)).lock:
        return reply(plain(debriefing(simulated.exercise)))


@router.delete("/{key}")
def drop(key: str, live: Served) -> dict[str, Any]:
    """Forget an exercise, if it is still kept."""
    with live.lock:
        return {"dropped": live.exercises.pop(key, None) is not None}
