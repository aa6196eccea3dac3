"""Compiling in the background as the server starts, so that nobody waits long for a first plan."""

import hashlib
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

from wheelover.cache import kernel_folder


def _mark() -> Path | None:
    """The file that says that all is compiled for this installation. With no cache, there is no use in compiling."""
    models, *others = map(kernel_folder, ("models", "planning", "tether"))
    installation = f"{__file__} {Path(__file__).stat().st_mtime} {sys.version} {version('numba')} {others}"
    return models and models / f"compiled-{hashlib.sha256(installation.encode(errors='replace')).hexdigest()[:16]}"


def compile_everything() -> None:
    """The most used come first."""
    import wheelover
    from wheelover.models.compiling import compile_models
    from wheelover.planning.conning.following import kernel

    compile_models()
    kernel()
    wheelover.solve_tether(wheelover.load_rig("one-link"))
    if mark := _mark():
        mark.touch()


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """In another process, since compiling in this one would hold up the plans that need none of it."""
    if (mark := _mark()) is None or mark.exists():
        yield
        return
    print("Compiling the models in the background. This is done only once.", flush=True)
    quiet = subprocess.DEVNULL
    with subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            yield
        finally:
            process.kill()


if __name__ == "__main__":
    compile_everything()
