"""Wheelover: how a particular ship will move, and when to give the order.

`__init__.pyi` lists the public API. Each name is imported when it is first used, so that starting is quick.
"""

import lazy_loader

__version__ = "0.1.0"
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    found = globals()[name] = _load(name)
    return found
