"""A route for each question that has no page of its own. It starts a job, whose answer has the result's picture."""

import base64
import contextlib
from collections.abc import Callable
from functools import partial
from typing import Any

from fastapi import APIRouter

from wheelover.console.answers import answer_of, ship_from
from wheelover.console.bodies import OneShip, arguments_of, body_of
from wheelover.console.jobs import Progress, ServerJobs, Status
from wheelover.console.pictures import Draw, Drawn, illustrated
from wheelover.console.uploads import unpacked
from wheelover.questions.catalogue import QUESTIONS
from wheelover.questions.declaration import Arguments, Question, blaming
from wheelover.questions.route import ROUTE
from wheelover.questions.tasks import TASKS
from wheelover.ship.writing import ship_as_text

router = APIRouter(prefix="/api", tags=["ship"])


class DrawnShip(OneShip, Drawn):
    """A ship, and how to draw the answer."""


def _ship(result: Any, text: str, *_: Any) -> dict[str, Any]:
    return {"ship": ship_as_text(result.ship, text) if getattr(result, "feasible", True) else None}


def _estimates(result: Any, _: str, arguments: Arguments, __: Progress) -> dict[str, Any]:
    return {"blocks": answer_of(result, estimates=True)["blocks"]} if arguments["estimates"] else {}


def _pdf(result: Any, _: str, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    from wheelover.report.poster import poster_pdf

    progress(1, 2, "Drawing the sheets")
    return {"pdf": base64.b64encode(poster_pdf(result, arguments["parts"])).decode()}


# What some answers add: the changed ship's text, the list of estimates, or the sheets in base64.
_ADDED: dict[str, Callable[..., Any]] = {"fit": _ship, "lengthen": _ship, "trials": _estimates, "poster": _pdf}


def work(request: tuple[str, str, Arguments], progress: Progress, draw: Draw = "picture") -> dict[str, Any]:
    """In the job's process: the answer to a question's name, a ship's text and the arguments, and its picture."""
    name, text, arguments = request
    question = QUESTIONS[name]
    files = [each for each in question.inputs if each.kind in ("file", "files") and each.name in arguments]
    sent = {each: arguments[each.name] if each.kind == "files" else [arguments[each.name]] for each in files}
    uploads = [upload for each in files for upload in sent[each]]
    # Read by their bare names, the files carry no folder into the answer or the ship file.
    with (
        unpacked(uploads, files[0].name if files else None) as paths,
        contextlib.chdir(paths[0].parent if paths else "."),
    ):
        names = (path.name for path in paths)
        for each in files:
            own = [next(names) for _ in sent[each]]
            with blaming(each.name):
                arguments[each.name] = each.read(own if each.kind == "files" else own[0])
        result = question.ask(ship_from(text), arguments, progress)
    added = _ADDED[name](result, text, arguments, progress) if name in _ADDED else {}
    # The poster's picture is a sheet, which is more than its plots.
    return illustrated(result, "picture" if name == "poster" else draw) | added


def _add_route(question: Question) -> None:
    def start(body: Any, jobs: ServerJobs) -> Status:
        # A mistyped value or a faulty ship is refused at once, before any process is started.
        ship_from(body.ship)
        return jobs.start(partial(work, draw=body.draw), (question.name, body.ship, arguments_of(question, body)))

    start.__annotations__["body"] = body_of(question, DrawnShip)
    router.post(f"/{question.name}", name=question.name, description=f"Start a job. {question.summary}")(start)


for _question in QUESTIONS.values():
    if _question.console and _question.name not in (*TASKS, ROUTE.name):
        _add_route(_question)
