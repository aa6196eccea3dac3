"""A process killed while it saves, removes or restores a kept ship. It is forked, so that each start is quick."""

import contextlib
import itertools
import multiprocessing
import os
import random
import tempfile
import time
from pathlib import Path
from unittest import mock

from tests.support.kills import NAME, opens_whole, save, saves_held, write_in_place
from wheelover import KeptShips

KILLS = 100
# A long remark makes the write long enough to hit.
PADDING = 500_000


def _save_until_killed(folder, first, removing, answers):
    for number in itertools.count(first):
        save(folder, number, PADDING)
        answers.send(number)
        if removing:
            KeptShips(folder).remove(NAME)
            KeptShips(folder).restore(NAME)


def _sizes(folders):
    with contextlib.suppress(FileNotFoundError):
        return {each.path: each.stat().st_size for folder in folders for each in os.scandir(folder)}
    return None


def _kill_in_a_write(folder, kill, chance):
    """Let one save finish, and kill at one of the next few changes on the disk. Returns the saves that finished."""
    forks = multiprocessing.get_context("fork")
    heard, answers = forks.Pipe(duplex=False)
    child = forks.Process(target=_save_until_killed, args=(folder, 1000 * kill, kill % 4 == 0, answers))
    child.start()
    answers.close()
    try:
        answered = [heard.recv()]
        watched = chance.choice([[folder], [folder / "earlier" / f"{NAME}.toml"]])
        for _ in range(chance.randint(1, 2)):
            before = _sizes(watched)
            while _sizes(watched) == before and child.is_alive():
                time.sleep(0.00005)
    finally:
        child.kill()
        child.join()
    with heard, contextlib.suppress(EOFError):
        while True:
            answered.append(heard.recv())
    return answered


def _killed():
    """How many kills she opened whole after, how many left a draft, the saves that finished, and those held."""
    chance, whole, drafts, answered = random.Random(0), 0, 0, [0]
    with tempfile.TemporaryDirectory() as home:
        folder = Path(home) / "ships"
        save(folder, 0)
        for kill in range(1, KILLS + 1):
            answered += _kill_in_a_write(folder, kill, chance)
            whole += opens_whole(folder)
            drafts += any(folder.rglob(".*.tmp"))
        return whole, drafts, answered, saves_held(folder)


def figures():
    whole, drafts, answered, held = _killed()
    yield f"Kills, of {KILLS}, after which the ship opens whole", "all", str(whole)
    yield (
        "Her file and earlier versions that are whole at the end",
        "all",
        f"{len(held) - held.count(None)} of {len(held)}",
    )
    yield "Saves that finished and were then lost", "0", f"{len(set(answered) - set(held))} of {len(answered)}"
    yield "Kills that cut a write short, leaving its hidden draft", "reported", str(drafts)
    with mock.patch("wheelover.home.write_atomic", write_in_place):
        whole, _, _, held = _killed()
    yield (
        "The same kills on a writer that is not atomic, to show that the check can fail",
        "fewer than all",
        f"whole after {whole}; {held.count(None)} files torn",
    )
