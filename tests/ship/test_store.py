"""The folder of kept ships under kills, rivals, a full disk and its limits."""

import errno
import itertools
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.kills import NAME, numbered, opens_whole, save, saves_held, write_in_place
from wheelover import InputError, KeptShips
from wheelover.ship import store

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="It needs a system that can fork.")
DISK_CALLS = {"open", "write", "flush", "fsync", "mkdir", "replace", "unlink", "utime", "executescript"}


def in_a_child(work):
    if child := os.fork():
        return child
    try:
        work()
        os._exit(0)
    finally:
        os._exit(1)


def exit_code(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def kills_at_each_step(tmp_path, change):
    """Make the change to a ship saved as 1, in a process killed after its first call to the disk, its second, ..."""
    for step in itertools.count(1):
        folder = tmp_path / str(step) / "ships"
        folder.parent.mkdir()
        save(folder, 1)

        def work(step=step, folder=folder):
            calls = itertools.count(1)

            def count(_, event, function):
                if event == "c_return" and function.__name__ in DISK_CALLS and next(calls) == step:
                    os.kill(os.getpid(), signal.SIGKILL)

            sys.setprofile(count)
            change(folder)

        if (code := exit_code(in_a_child(work))) == 0:
            return
        assert code == -signal.SIGKILL
        yield folder


@forks
@pytest.mark.parametrize("change", [lambda folder: save(folder, 2), lambda folder: KeptShips(folder).remove(NAME)])
def test_a_kill_at_any_step_leaves_her_whole_and_the_folder_usable(tmp_path, change):
    drafts = 0
    for folder in kills_at_each_step(tmp_path, change):
        drafts += any(folder.rglob(".*.tmp"))
        assert opens_whole(folder)
        save(folder, 3)
        assert {1, 3} <= set(saves_held(folder)) <= {1, 2, 3}
        assert not any(folder.rglob(".*.tmp"))
    assert drafts


@forks
def test_the_same_kills_catch_a_writer_that_is_not_atomic(tmp_path, monkeypatch):
    monkeypatch.setattr("wheelover.home.write_atomic", write_in_place)
    assert not all(map(opens_whole, kills_at_each_step(tmp_path, lambda folder: save(folder, 2))))


@forks
def test_processes_and_threads_that_save_at_once_lose_nothing(tmp_path):
    for number in range(24):
        (tmp_path / f"{number}.toml").write_bytes(numbered(number))
    ships = KeptShips(tmp_path / "ships")

    def work(first):
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(lambda number: ships.keep(tmp_path / f"{number}.toml", NAME), range(first, first + 8)))

    children = [in_a_child(lambda first=first: work(first)) for first in (0, 8, 16)]
    assert list(map(exit_code, children)) == [0, 0, 0]
    assert sorted(saves_held(ships.folder)) == list(range(24))


@pytest.mark.parametrize("failing", [1, 2])
def test_a_full_disk_is_one_error_and_loses_nothing(tmp_path, monkeypatch, failing):
    folder, calls, replace = tmp_path / "ships", itertools.count(1), os.replace

    def full(*paths):
        if next(calls) == failing:
            raise OSError(errno.ENOSPC, "No space left on device")
        replace(*paths)

    save(folder, 1)
    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(InputError, match=r"no space left on device\. Make room there, or set WHEELOVER_HOME"):
        save(folder, 2)
    assert set(saves_held(folder)) == {1}


def test_a_folder_that_cannot_be_made_or_locked_is_named(tmp_path, monkeypatch):
    (tmp_path / "home").write_text("a file")
    with pytest.raises(InputError, match=r"Cannot write in .*ships.*WHEELOVER_HOME"):
        KeptShips(tmp_path / "home" / "ships").keep("oxford")
    monkeypatch.setattr(store, "_WAIT_S", 0.01)
    with store.Store(tmp_path).locked(), pytest.raises(InputError, match="Another program is still changing"):
        KeptShips(tmp_path).keep("oxford")


def test_past_a_limit_a_change_is_refused_and_nothing_is_pruned(tmp_path, monkeypatch):
    for limit in ("MAX_SHIPS", "MAX_VERSIONS"):
        monkeypatch.setattr(store, limit, 2)
    monkeypatch.setattr(store, "MAX_REMOVED", 1)
    ships = KeptShips(tmp_path / "ships")
    for number in (1, 2, 3):
        save(ships.folder, number)
    for change in (lambda: save(ships.folder, 4), lambda: ships.remove(NAME), lambda: ships.restore(NAME)):
        with pytest.raises(InputError, match="limit of 2 earlier versions"):
            change()
    assert saves_held(ships.folder) == [3, 2, 1]
    ships.keep("kcs")
    with pytest.raises(InputError, match="the limit is 2"):
        ships.keep("uelen")
    ships.remove("kcs")
    ships.keep("uelen")
    with pytest.raises(InputError, match="limit of 1 removed"):
        ships.remove("uelen")
