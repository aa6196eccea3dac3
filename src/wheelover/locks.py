"""Taking turns between threads and processes."""

import contextlib
import sqlite3
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def holding_lock(file: Path, wait_s: float) -> Iterator[None]:
    """Hold a lock on an empty file, or raise `sqlite3.Error`.

    The lock is SQLite's, because that is the same on every system, and ends with its process.
    """
    with contextlib.closing(sqlite3.connect(file, timeout=wait_s)) as connection:
        connection.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        yield
