"""Compiling with Numba, into a cache that belongs to the user and to this very source."""

import sqlite3
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from wheelover.cache import kernel_folder
from wheelover.jit_shortcuts import quick_entry, quick_part
from wheelover.locks import holding_lock

Function = TypeVar("Function", bound=Callable[..., Any])


# Compiled code allocates nothing, so it need not count references to its arrays.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True, "_nrt": False}
_PART_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}
_MOST_WAIT_S = 60.0
_entries: dict[Any, str] = {}


class _Notice(event.Listener):
    """Says why the first run is slow."""

    def on_start(self, happening: Any) -> None:
        notice = _entries.get(happening.data["dispatcher"])
        if notice:
            print(notice, file=sys.stderr, flush=True)

    def on_end(self, happening: Any) -> None:
        """The result speaks for itself."""


event.register("numba:compile", _Notice())  # type: ignore[no-untyped-call]


def part(function: Function) -> Function:
    """A compiled function that only other compiled functions call."""
    return cast(Function, quick_part(function, fastmath=False, **_PART_OPTIONS))


def formula(function: Function) -> Function:
    """A part whose last bit does not matter, so it may fuse a product with a sum, and multiply in place of dividing."""
    return cast(Function, quick_part(function, fastmath={"contract", "arcp"}, **_PART_OPTIONS))


def template(function: Function) -> Function:
    """A function that is copied into each caller, so that the functions passed to it are called directly."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def _in_turn(lock: Path, load_or_compile: Callable[[Any], Any], signature: Any) -> Any:
    """If another process is compiling this kernel, wait for it and load what it made."""
    with ExitStack() as held:
        with suppress(sqlite3.Error):
            held.enter_context(holding_lock(lock, _MOST_WAIT_S))
        return load_or_compile(signature)


def entry(name: str) -> Callable[[Function], Function]:
    """A compiled function that Python calls. `name` is for the user.

    It is cached, releases the GIL, and can return no array.
    """

    def decorate(function: Function) -> Function:
        config: Any = numba.config
        folder = kernel_folder(function.__module__.split(".")[1])
        before, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
        try:
            compiled = quick_entry(function, cache=folder is not None, **_OPTIONS)
        finally:
            config.CACHE_DIR = before
        if folder and hasattr(compiled, "compile"):
            compiled.compile = partial(_in_turn, folder / f"{function.__module__}.lock", compiled.compile)
        kept = "later runs start at once" if folder else "no folder is writable, so set WHEELOVER_CACHE to keep it"
        _entries[compiled] = name and f"Compiling {name}. This takes some seconds; {kept}."
        return cast(Function, compiled)

    return decorate
