"""Cells that have been read before, kept by their files' content: on disk, and the latest in memory."""

import hashlib
import os
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from wheelover.cache import cache_folder
from wheelover.errors import InputError
from wheelover.files import write_atomic
from wheelover.formats.charts.content import Content
from wheelover.formats.charts.packing import Packed, pack

MAX_DISK_BYTES, MAX_MEMORY_BYTES = 2_000_000_000, 200_000_000

_held: OrderedDict[str, Packed] = OrderedDict()
_lock = threading.Lock()


@cache
def _version() -> bytes:
    """A hash of the code that reads a chart, so that no change to it meets an entry made before."""
    here = Path(__file__).parent
    sources = sorted([*here.glob("*.py"), *(here.parent / "tables").glob("*.py")])
    sources += [here.parents[1] / "charts" / "chart.py", here.parents[1] / "units.py"]
    return hashlib.sha256(b"".join(each.read_bytes() for each in sources)).digest()


def cached(files: Iterable[bytes], read: Callable[[], Content]) -> Packed:
    """What these files hold. They are `read` only if no sound entry is kept."""
    digest = hashlib.sha256(_version())
    for data in files:
        digest.update(len(data).to_bytes(8))
        digest.update(data)
    key = digest.hexdigest()
    with _lock:
        packed = _held.get(key)
    packed = packed or _from_disk(key, read)
    with _lock:
        _held[key] = packed
        _held.move_to_end(key)
        while len(_held) > 1 and sum(len(each.data) for each in _held.values()) > MAX_MEMORY_BYTES:
            _held.popitem(last=False)
    return packed


def forget() -> None:
    """Empty the memory, but not the disk."""
    with _lock:
        _held.clear()


def _from_disk(key: str, read: Callable[[], Content]) -> Packed:
    if (folder := cache_folder("charts")) is None:
        return Packed(pack(read()))
    path = folder / f"{key}.cell"
    with suppress(OSError, ValueError):
        packed = Packed(path.read_bytes())
        os.utime(path)
        return packed
    data = pack(read())
    with suppress(OSError, InputError):
        write_atomic(path, data)
        _prune(folder)
    return Packed(data)


def _prune(folder: Path) -> None:
    """Remove the entries that were used longest ago, until the rest are within the limit."""
    entries = sorted(((each.stat(), each) for each in folder.glob("*.cell")), key=lambda each: -each[0].st_mtime)
    size = 0
    for stat, path in entries:
        size += stat.st_size
        if size > MAX_DISK_BYTES:
            path.unlink()
