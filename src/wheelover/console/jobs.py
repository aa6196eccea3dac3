"""Long work, each job in a process of its own at a low priority, so that planning stays quick meanwhile."""

import os
import secrets
import sys
import tempfile
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, FastAPI, Request
from pydantic import BaseModel, Field

from wheelover.console.processes import end_with_server, process_context
from wheelover.errors import InputError, WheeloverError

Progress = Callable[[int, int, str], None]
# A function at the top of its module, so that another process can import it.
Work = Callable[[Any, Progress], dict[str, Any]]

_NICENESS, _GLANCE_S = 10, 0.1


class Status(BaseModel):
    """How a job stands. Ask again at /api/jobs/{id} while it is running."""

    id: str
    state: Literal["running", "done", "failed", "cancelled"] = "running"
    done: int = 0
    total: int | None = Field(default=None, description="The steps in all, if they are known.")
    words: str = "Starting"
    answer: dict[str, Any] | None = Field(default=None, description="An Answer, with any `ship` text or base64 `pdf`.")
    error: str | None = None
    field: str | None = None


def _perform(work: Work, request: Any, pipe: Any, folder: str) -> None:
    """The job's own process. It sends changes of its `Status` down the pipe."""
    # A job that is killed cannot tidy up, so its temporary files go where the server will remove them.
    tempfile.tempdir = folder
    end_with_server(folder)
    pipe.send({"words": "Working"})
    try:
        answer = work(request, lambda done, total, words: pipe.send({"done": done, "total": total, "words": words}))
        pipe.send({"state": "done", "answer": answer})
    except InputError as error:
        pipe.send({"state": "failed", "error": error.message, "field": error.field})
    except WheeloverError as error:
        pipe.send({"state": "failed", "error": str(error)})


class _Job(threading.Thread):
    """Starts one process, listens to it, and ends it."""

    def __init__(self, work: Work, request: Any, limit_s: float) -> None:
        super().__init__(daemon=True)
        self.status, self.cancelled, self.ended_at = Status(id=secrets.token_hex(12)), False, float("inf")
        self._task, self._limit_s = [work, request], limit_s

    def run(self) -> None:
        ending = {"state": "failed", "error": "The job stopped unexpectedly. The server's terminal may say why."}
        try:
            with suppress(EOFError, BrokenPipeError), tempfile.TemporaryDirectory(prefix="wheelover-job-") as folder:
                ending = self._supervise(folder)
        finally:
            self._task.clear()
            self.ended_at = time.monotonic()
            self.status = self.status.model_copy(update=ending)

    def _supervise(self, folder: str) -> dict[str, Any]:
        context, deadline = process_context(), time.monotonic() + self._limit_s
        ours, theirs = context.Pipe(duplex=False)
        process = context.Process(target=_perform, args=[*self._task, theirs, folder], daemon=True)
        with theirs:
            process.start()
        try:
            if sys.platform != "win32" and process.pid:
                with suppress(OSError):
                    os.setpriority(os.PRIO_PROCESS, process.pid, os.getpriority(os.PRIO_PROCESS, 0) + _NICENESS)
            while not self.cancelled and time.monotonic() < deadline:
                if ours.poll(_GLANCE_S):
                    news: dict[str, Any] = ours.recv()
                    if "state" in news:
                        return news
                    self.status = self.status.model_copy(update=news)
        finally:
            process.kill()
            process.join()
            ours.close()
        late = f"It was stopped at the limit of {self._limit_s / 60:g} minutes. Ask for less, or use the command line."
        return {"state": "cancelled"} if self.cancelled else {"state": "failed", "error": late}


@dataclass
class Jobs:
    """One server's jobs. An ended one is forgotten after `keep_s`, or once `most_kept` newer ones have ended."""

    most_running: int = 3
    limit_s: float = 1800.0
    keep_s: float = 900.0
    most_kept: int = 30
    _jobs: dict[str, _Job] = field(default_factory=dict)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def start(self, work: Work, request: Any) -> Status:
        """Begin `work(request, progress)`, or refuse if too many are running."""
        with self._lock:
            self._forget()
            if sum(job.status.state == "running" for job in self._jobs.values()) >= self.most_running:
                raise InputError(f"The limit of {self.most_running} jobs at once is reached. Wait, or cancel one.")
            job = _Job(work, request, self.limit_s)
            self._jobs[job.status.id] = job
            job.start()
        return job.status

    def status(self, name: str) -> Status:
        """How that job stands."""
        return self._find(name).status

    def cancel(self, name: str) -> Status:
        """End that job, and wait until its process and its files are gone."""
        job = self._find(name)
        job.cancelled = True
        job.join()
        return job.status

    def close(self) -> None:
        """End them all."""
        for job in list(self._jobs.values()):
            job.cancelled = True
            job.join()

    def _find(self, name: str) -> _Job:
        with self._lock:
            self._forget()
            if name not in self._jobs:
                raise InputError("That job is forgotten: it ended long ago, or the server restarted. Run it again.")
            return self._jobs[name]

    def _forget(self) -> None:
        ended = [job for job in self._jobs.values() if job.status.state != "running"]
        for newer, job in enumerate(sorted(ended, key=lambda each: -each.ended_at)):
            if newer >= self.most_kept or time.monotonic() - job.ended_at > self.keep_s:
                del self._jobs[job.status.id]


@asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    app.state.jobs = Jobs()
    try:
        yield
    finally:
        app.state.jobs.close()


def _jobs_of(request: Request) -> Any:
    return request.app.state.jobs


ServerJobs = Annotated[Jobs, Depends(_jobs_of)]
router = APIRouter(prefix="/api/jobs", tags=["jobs"], lifespan=_lifespan)


@router.get("/{name}")
def job_status(name: str, jobs: ServerJobs) -> Status:
    """A job's progress, and at the end its answer or its error."""
    return jobs.status(name)


@router.delete("/{name}")
def cancel_job(name: str, jobs: ServerJobs) -> Status:
    """Cancel a job."""
    return jobs.cancel(name)
