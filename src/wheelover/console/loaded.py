"""Importing this loads what jobs need, in the process that they are copied from. It compiles nothing."""

import gc
from importlib import import_module

gc.disable()
for _name in (
    "wheelover.console.app",
    "wheelover.console.plots",
    "wheelover.fitting.fit",
    "wheelover.report.plots.trials",
    "wheelover.report.poster",
    "wheelover.trials.imo.standard",
    "wheelover.jit",
    "numba.np.arraymath",
    "scipy.optimize",
):
    import_module(_name)
gc.freeze()
gc.set_threshold(30_000)
gc.enable()
