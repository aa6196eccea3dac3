"""Halving Numba's time to compile a kernel that is made of many small functions.

Left to itself, Numba optimises each function and turns it into machine code, and then does so again inside each of its
callers. It compiles a function anew for each constant that it is called with, and works out the type of `a * b` afresh
at every product. Here a part is only translated, the whole kernel is optimised once, and types are remembered.

This reaches below Numba's public interface, so it is done only on the releases that it has been tried with.
"""

import functools
import gc
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from graphlib import TopologicalSorter
from inspect import isbuiltin
from typing import Any

import numba
from llvmlite import binding

_numba: Any = numba
_llvm: Any = binding
_core = _numba.core

_TRIED = (0, 60), (0, 68)
_USABLE = _TRIED[0] <= tuple(numba.version_info.short) <= _TRIED[1] and not _numba.config.DISABLE_JIT
_NEW_PASSES = tuple(numba.version_info.short) >= (0, 62)
_IDLE_PASSES = {"NopythonRewrites", "WithLifting", "InlineClosureLikes"}


@contextmanager
def _hurrying() -> Iterator[None]:
    """Numba compiles in one thread at a time, so no other program's functions are compiled meanwhile."""
    function, record, context = _core.types.functions.BaseFunction, _core.types.Record, _core.typing.context.BaseContext
    target = _core.base.BaseContext
    type_of_call, type_of_value = function.get_call_type, context.resolve_value_type
    of_plain_call = functools.cache(lambda self, typing, given: type_of_call(self, typing, given, {}))
    of_builtin = functools.cache(type_of_value)
    changes = [
        (
            function,
            "get_call_type",
            lambda self, typing, given, named: (
                type_of_call(self, typing, given, named) if named else of_plain_call(self, typing, tuple(given))
            ),
        ),
        (
            context,
            "resolve_value_type",
            lambda self, value: (of_builtin if isbuiltin(value) else type_of_value)(self, value),
        ),
        (target, "get_abi_sizeof", functools.cache(target.get_abi_sizeof)),
        # It writes out, in colour, an error message for each line, in case that line should fail.
        (record, "__repr__", functools.cache(record.__repr__)),
        (type(_core.errors.termcolor()), "errmsg", lambda _, words: words),
    ]
    with ExitStack() as undoing:
        for owner, name, quicker in changes:
            undoing.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, quicker)
        if gc.isenabled():
            gc.disable()
            undoing.callback(gc.enable)
        yield


@functools.cache
def _pipelines() -> tuple[type, type]:
    """Numba's compiler for a part, and for an entry."""
    library: Any = _core.codegen.JITCodeLibrary
    compiler: Any = _core.compiler.Compiler

    class TidiedLibrary(library):  # type: ignore[misc]
        def _optimize_functions(self, module: Any) -> None:
            """Only put its variables in registers, which leaves far less to link."""
            if not _NEW_PASSES:
                super()._optimize_functions(module)
                return
            module.data_layout, passes = self._codegen._data_layout, _llvm.create_new_module_pass_manager()
            for add in (passes.add_sroa_pass, passes.add_simplify_cfg_pass, passes.add_aggressive_dce_pass):
                add()
            passes.run(module, self._codegen._pass_builder(opt=0))

    class PartLibrary(TidiedLibrary):
        def finalize(self) -> None:
            """The entry links it, optimises it and turns it into machine code."""
            self._finalized = True

    class EntryLibrary(TidiedLibrary):
        def finalize(self) -> None:
            # A function that nothing linked so far calls would be dropped, so callers go first.
            called: dict[Any, list[Any]] = {}
            waiting = list(self._linking_libraries)  # type: ignore[has-type]
            for each in waiting:
                if each not in called:
                    called[each] = each._linking_libraries if isinstance(each, PartLibrary) else []
                    waiting += called[each]
            self._linking_libraries = list(TopologicalSorter(called).static_order())[::-1]
            super().finalize()

        def _optimize_final_module(self) -> None:
            # A part that nothing else can call is merged into its one caller, or loses the arguments that it ignores.
            for function in self._final_module.functions:
                if function.linkage == _llvm.Linkage.linkonce_odr:
                    function.linkage = _llvm.Linkage.internal
            made = self._codegen._module_pass_manager(opt=2)
            passes, *builder = made if isinstance(made, tuple) else (made,)
            passes.run(self._final_module, *builder)

    class PartCompiler(compiler):  # type: ignore[misc]
        def compile_extra(self, function: Any) -> Any:
            context = self.state.targetctx
            self.state.library = PartLibrary(context.codegen(), function.__name__)
            context.get_executable = _handle
            return super().compile_extra(function)

        def define_pipelines(self) -> Any:
            (pipeline,) = super().define_pipelines()
            pipeline.passes = [each for each in pipeline.passes if each[0].__name__ not in _IDLE_PASSES]
            return [pipeline]

    class EntryCompiler(compiler):  # type: ignore[misc]
        def compile_extra(self, function: Any) -> Any:
            self.state.library = EntryLibrary(self.state.targetctx.codegen(), function.__name__)
            self.state.library.enable_object_caching()
            with _hurrying():
                return super().compile_extra(function)

    return PartCompiler, EntryCompiler


def _handle(library: Any, described: Any, environment: Any) -> Any:
    """What Numba knows a part by. It has no machine code behind it, and Python never calls it."""
    return _numba._dynfunc.make_function(described.lookup_module(), described.qualname, "", 0, environment, (library,))


def quick_part(function: Any, **options: Any) -> Any:
    """`numba.njit` for a function that only compiled code calls."""
    if not _USABLE:
        return numba.njit(**options)(function)
    compiled: Any = numba.njit(pipeline_class=_pipelines()[0], **options)(function)
    template_for = compiled.get_call_template
    compiled.get_call_template = lambda given, named: template_for(tuple(map(_core.types.unliteral, given)), named)
    return compiled


def quick_entry(function: Any, **options: Any) -> Any:
    """`numba.njit` for a function that Python calls."""
    return _numba.njit(**options, pipeline_class=_pipelines()[1] if _USABLE else None)(function)
