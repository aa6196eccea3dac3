"""Esso Osaka on a windy pond: left-out misses by kind of run, her corridor, and the cost of the fit."""

import json
import tempfile
from collections import defaultdict
from pathlib import Path

import numpy as np

import wheelover
from benchmarks.timing import process_cost
from tests.support.baselines import misses_m
from tests.support.data import DATA

FOLDER, LENGTH_M, GROUPS = DATA / "esso-osaka", 325.0, 3
_FIT = """
import json, pathlib, sys, wheelover
fit = wheelover.fit(sys.argv[2], [wheelover.read_log(each) for each in sys.argv[3:]])
pathlib.Path(sys.argv[1]).write_text(json.dumps({run.name: run.left_out_windows_m for run in fit.runs}))
"""


def _usual(misses):
    return "{:.3f} L, {:.2f} L".format(*np.quantile(misses, [0.5, 0.95]) / LENGTH_M)


def _starts(log):
    return np.arange(0.0, log.duration_s - 300, 300).tolist()


def figures():
    files, ship = sorted(FOLDER.glob("*.csv")), wheelover.load_ship(FOLDER / "ship.toml")
    logs = [wheelover.read_log(file) for file in files]
    wheelover.replay(ship, logs[0], duration_s=10)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "misses.json")
        half_s, _ = process_cost("-c", _FIT, out, FOLDER / "ship.toml", *files[::2])
        whole_s, megabytes = process_cost("-c", _FIT, out, FOLDER / "ship.toml", *files)
        reported = json.loads(out.read_text())
    every = [miss for misses in reported.values() for miss in misses]
    yield f"Left out in ten groups, {len(every)} windows: median and 95th percentile", "0.07 L, 0.18 L", _usual(every)

    kinds, baselines, corridors = defaultdict(list), defaultdict(list), []
    for name, misses in reported.items():
        kinds[name.partition("-")[0]] += misses
    for group in range(GROUPS):
        fitted = wheelover.fit(ship, [log for log in logs if log not in logs[group::GROUPS]]).ship
        for log in logs[group::GROUPS]:
            for start_s in _starts(log):
                baselines[log.name.partition("-")[0]].append(misses_m(fitted, log, start_s)[1:])
                flown = wheelover.replay(fitted, log, start_s=start_s, duration_s=300, corridor=True)
                corridors.append((flown.inside_share, flown.corridor.width_m / LENGTH_M))
    for kind, misses in kinds.items():
        result = "; ".join(map(_usual, (misses, *np.transpose(baselines[kind]))))
        yield f"The {kind} runs: her model; dead reckoning; a constant rate of turn", "better than both", result
    inside, width = np.transpose(corridors)
    result = f"{inside.mean():.1%}; {np.median(width):.2f} L"
    yield "Track inside the 95 % corridor of a fit that saw none of it; its median width", "90 to 98 %", result
    yield f"Fitting all {len(files)} runs, with each left out", "90 s, 1 GB", f"{whole_s:.0f} s, {megabytes:.0f} MB"
    yield "That time over the time for every other run", "at most 2", f"{whole_s / half_s:.1f}"
