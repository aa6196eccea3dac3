"""The user's cache folder, for what is slow to work out and can always be worked out again."""

import functools
import hashlib
import os
import tempfile
from pathlib import Path


def cache_folder(name: str) -> Path | None:
    """A writable folder of that name that belongs to the user, or None if there can be none."""
    usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")  # noqa: PTH111
    user = os.getuid() if hasattr(os, "getuid") else 0
    roots = [
        os.environ.get("WHEELOVER_CACHE"),
        Path(usual, "wheelover"),
        Path(tempfile.gettempdir(), f"wheelover-{user}"),
    ]
    for root in map(Path, filter(None, roots)):
        try:
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached code is run, so a folder that belongs to someone else is passed over.
            if root.is_absolute() and root.stat().st_uid == user:
                (root / name).mkdir(exist_ok=True)
                tempfile.TemporaryFile(dir=root / name).close()
                return root / name
        except OSError:
            continue
    return None


@functools.cache
def kernel_folder(package: str) -> Path | None:
    """The folder for what is compiled from one package, such as `models`.

    It is named for their sources, since Numba alone misses a change in a function that a kernel calls.
    """
    top, patterns = (
        Path(__file__).parent,
        ("compiled/*.py", "compiled.py", "*layout.py", "wageningen.py", "stepping.py"),
    )
    shared = [top / name for name in ("jit.py", "jit_shortcuts.py", "runge_kutta.py")]
    sources = [*shared, *(file for pattern in patterns for file in sorted((top / package).rglob(pattern)))]
    return cache_folder(hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:16])
