"""The quick way of compiling, against Numba's own and against plain Python."""

import gc
import math
import threading

import numba
import numpy as np
import pytest

import wheelover
from tests.support.response import response_ship
from wheelover import jit, jit_shortcuts
from wheelover.console import warming
from wheelover.models.forces.model import ForceModel
from wheelover.models.plant.model import PlantModel
from wheelover.models.polynomial.model import PolynomialModel
from wheelover.models.response.model import ResponseModel

ROW = np.dtype([("gain", float), ("table", float, 3)])


def kernel_made_by(part, entry):
    @part
    def term(row, column, x):
        return row.table[column] * max(x, 0.2) ** -2 + math.sin(x) if column else row.gain

    @entry
    def kernel(rows, out):
        for k in range(len(out)):
            out[k] = term(rows[0], 0, 1.0) + term(rows[0], 2, out[k]) - term(rows[0], k % 3, 0.5 * out[k])

    return kernel


def test_the_shortcuts_change_no_result_and_leave_numba_as_it_was():
    hooks = numba.core.types.functions.BaseFunction, numba.core.types.Record, numba.core.typing.context.BaseContext
    before, found = [dict(vars(each)) for each in hooks], []
    for ways in (
        (lambda each: jit_shortcuts.quick_part(each, no_cpython_wrapper=True), jit_shortcuts.quick_entry),
        (numba.njit, numba.njit),
        (lambda each: each, lambda each: each),
    ):
        found.append(np.linspace(0, 3, 7))
        kernel_made_by(*ways)(np.rec.array([(2.0, [1.0, -3.0, 0.5])], ROW), found[-1])
    assert found[0].tolist() == found[1].tolist() == pytest.approx(found[2].tolist(), rel=1e-14)
    assert [dict(vars(each)) for each in hooks] == before
    assert gc.isenabled()


def test_a_second_compiler_of_one_kernel_waits_for_the_first(tmp_path):
    begun, finish, done = threading.Event(), threading.Event(), []

    def first(_):
        begun.set()
        finish.wait(60)
        done.append("first")

    threads = [
        threading.Thread(target=jit._in_turn, args=(tmp_path / "lock", work, "second")) for work in (first, done.append)
    ]
    threads[0].start()
    begun.wait(60)
    threads[1].start()
    threads[1].join(0.2)
    finish.set()
    for thread in threads:
        thread.join()
    assert done == ["first", "second"]
    assert jit._in_turn(tmp_path / "no folder" / "lock", str.upper, "compiled anyway") == "COMPILED ANYWAY"


def test_what_the_server_compiles_as_it_starts_is_what_flights_use(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(warming, "kernel_folder", lambda _: tmp_path)
    with warming.compiling_meanwhile():
        assert "in the background" in capsys.readouterr().out
    warming.compile_everything()
    kernels = [family.kernel() for family in (ForceModel, ResponseModel, PolynomialModel, PlantModel)]
    compiled = [list(kernel.signatures) for kernel in kernels]
    assert all(compiled)
    for ship, model in (("kcs", "mmg"), (response_ship(), "response"), ("mariner", "mmg"), ("cruise-ship", "mmg")):
        wheelover.simulate(ship, [wheelover.Order(0, 10)], speed_kn=10, duration_s=5, model=model)
    assert [kernel.signatures for kernel in kernels] == compiled
    with warming.compiling_meanwhile():
        assert not capsys.readouterr().out
