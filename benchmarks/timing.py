"""Timing a call, and a whole command."""

import statistics
import subprocess
import sys
import time

# Linux counts a parent's memory in its child's peak, so a bare interpreter starts the command and reports on it.
_LAUNCHER = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(status, time.perf_counter() - began, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))
"""


def seconds(call):
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


def warm_ms(call, repeats=30):
    """The median time of a call, after one that is not counted."""
    call()
    return 1000 * statistics.median(seconds(call) for _ in range(repeats))


def process_cost(*arguments):
    """The seconds and peak megabytes of one Python process."""
    command = [sys.executable, "-S", "-c", _LAUNCHER, sys.executable, *map(str, arguments)]
    status, elapsed_s, megabytes = map(
        float, subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.split()
    )
    if status:
        raise RuntimeError(f"{arguments} failed")
    return elapsed_s, megabytes


def command_cost(line, repeats=5):
    """The median seconds and peak megabytes of a command, as words, after one run that is not counted."""
    costs = [process_cost("-m", "wheelover", *line.split()) for _ in range(repeats + 1)][1:]
    return f"{statistics.median(cost[0] for cost in costs):.2f} s, {max(cost[1] for cost in costs):.0f} MB"
