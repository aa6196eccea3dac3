"""The first compile, beside earlier releases; and the console's compiling as it starts."""

import io
import os
import subprocess
import tarfile
import tempfile
import time
from pathlib import Path
from unittest import mock

from benchmarks.console_load import ask
from benchmarks.timing import process_cost, seconds
from tests.support.console import serving
from tests.support.data import ROOT
from wheelover.ship.reading import bundled_text

RELEASES = {"acff575": "whose force model is today's", "07b96a5": "whose force model was smaller"}
ROUNDS = 3
_TURN = {"from_deg": "0", "to_deg": "60", "speed_kn": "15", "distance_m": "2nm", "corridor": True}


def _compile_s(source):
    """How much longer `trials` takes the first time than the second."""
    with (
        tempfile.TemporaryDirectory() as cache,
        mock.patch.dict(os.environ, WHEELOVER_CACHE=cache, PYTHONPATH=str(source)),
    ):
        first_s, second_s = (process_cost("-m", "wheelover", "trials", "kvlcc2")[0] for _ in range(2))
    return first_s - second_s


def _unpacked(commit, folder):
    packed = subprocess.run(["git", "archive", commit, "src"], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(packed)) as files:
        files.extractall(Path(folder, commit), filter="data")
    return Path(folder, commit, "src")


def figures():
    with tempfile.TemporaryDirectory() as folder:
        sources = [ROOT / "src", *(_unpacked(commit, folder) for commit in RELEASES)]
        rounds = [[_compile_s(source) for source in sources] for _ in range(ROUNDS)]
    now_s, *before_s = map(min, zip(*rounds, strict=True))
    yield "Compiling the force model", "reported", f"{now_s:.1f} s"
    for (commit, words), old_s in zip(RELEASES.items(), before_s, strict=True):
        yield f"As a share of the release `{commit}`, {words}", "0.5", f"{now_s / old_s:.2f} of {old_s:.1f} s"
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, WHEELOVER_CACHE=folder):
        began = time.perf_counter()
        with serving(folder) as server:
            while not any(Path(folder).glob("*/compiled-*")):
                time.sleep(0.1)
            yield "`serve` compiles everything in the background in", "reported", f"{time.perf_counter() - began:.0f} s"
            body = {"ship": bundled_text("kvlcc2"), "task": "turn", "inputs": _TURN}
            first_s = seconds(lambda: ask(server.url, "POST", "plan", body))
            yield "Its first plan on `mmg` after that, with a corridor", "reported", f"{first_s:.1f} s"
