"""Logs in tables: the as-recorded basin files against their clean copies, and the cost of a large file."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.timing import process_cost
from tests.support.basins import BASINS, misses
from tests.support.data import DATA

_READ = "import sys; from wheelover import read_log; read_log(sys.argv[1])"


def _cost(folder, rows):
    t_s = np.arange(rows) / 10
    swing = np.sin(t_s / 40)
    columns = [t_s, 6 * t_s, 300 * swing, 20 * swing % 360, -10 * swing, 12 + swing, 90 + swing]
    path = Path(folder) / "log.csv"
    header = "t_s,north_m,east_m,heading_deg,rudder_deg,speed_kn,rpm"
    np.savetxt(path, np.transpose(columns), "%.2f", ",", header=header, comments="")
    return (*process_cost("-c", _READ, path), path.stat().st_size / 1e6)


def figures():
    for basin in BASINS:
        miss = misses(DATA, basin)[1]
        yield (
            f"{basin} as recorded, against its clean copy: largest difference in heading, rudder and position",
            "agrees with its clean copy",
            f"{miss['heading_deg']:.3f}°, {miss['rudder_deg']:.3f}°, {miss['position_m']:.2f} m",
        )
    with tempfile.TemporaryDirectory() as folder:
        small_s, _, _ = _cost(folder, 100_000)
        large_s, megabytes, size = _cost(folder, 1_000_000)
    yield (
        f"A CSV log of a million rows and seven columns ({size:.0f} MB)",
        "4 s, 250 MB",
        f"{large_s:.1f} s, {megabytes:.0f} MB",
    )
    yield "Its time over that of a tenth of the rows", "at most 12", f"{large_s / small_s:.1f}"
