"""Jobs: their limits, and that none outlives its use."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from tests.support.data import ROOT
from wheelover.console.jobs import Jobs
from wheelover.errors import InputError


def linger(_, progress):
    progress(os.getpid(), 1, tempfile.mkdtemp())
    time.sleep(120)


def crash(*_):
    os._exit(1)


def until(look):
    deadline = time.monotonic() + 60
    while not look():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def lingering(jobs):
    name = jobs.start(linger, None).id
    until(lambda: jobs.status(name).total)
    return jobs.status(name)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no niceness.")
def test_a_job_yields_takes_a_place_and_leaves_nothing_when_cancelled():
    jobs = Jobs(most_running=1)
    status = lingering(jobs)
    assert os.getpriority(os.PRIO_PROCESS, status.done) == min(19, os.nice(0) + 10)
    assert Path(status.words).is_dir()
    with pytest.raises(InputError, match="at once"):
        jobs.start(linger, None)
    assert jobs.cancel(status.id).state == "cancelled"
    assert not Path(status.words).exists()
    with pytest.raises(ProcessLookupError):
        os.getpriority(os.PRIO_PROCESS, status.done)
    second = jobs.start(linger, None)
    jobs.close()
    assert jobs.status(second.id).state == "cancelled"


@pytest.mark.parametrize(("work", "limit_s", "words"), [(linger, 0.2, "limit"), (crash, 60, "unexpectedly")])
def test_a_late_or_broken_job_fails_and_is_forgotten_in_time(work, limit_s, words):
    jobs = Jobs(limit_s=limit_s)
    name = jobs.start(work, None).id
    until(lambda: jobs.status(name).state == "failed")
    assert words in jobs.status(name).error
    jobs.keep_s = -1
    with pytest.raises(InputError, match="forgotten"):
        jobs.status(name)


def test_a_job_dies_with_a_server_that_is_killed():
    script = "from tests.console.test_ship_jobs import *; print(lingering(Jobs()).words, flush=True); time.sleep(120)"
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, stdout=subprocess.PIPE, text=True) as server:
        folder = Path(server.stdout.readline().strip())
        assert folder.is_absolute()
        server.kill()
        # The job shares this pipe, so it closes only when the job has gone too.
        server.communicate(timeout=60)
    assert not folder.exists()
