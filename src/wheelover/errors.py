"""The exceptions that callers catch, and the checks that raise them."""

import difflib
import math
from collections.abc import Iterable
from numbers import Real


class WheeloverError(Exception):
    """The base of every error that Wheelover raises on purpose."""


class InputError(WheeloverError, ValueError):
    """Something the user gave cannot be used. The message names the cause and the cure.

    `field` is the argument at fault, if there is one, so that a front can point at its own name for it.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(f"{field}: {message}" if field else message)
        self.message = message
        self.field = field


class MissingFieldsError(InputError):
    """The ship file lacks `missing`, which `purpose` needs."""

    def __init__(self, ship: str, purpose: str, missing: Iterable[str]) -> None:
        self.ship, self.purpose, self.missing = ship, purpose, list(dict.fromkeys(missing))
        super().__init__(f"{ship}: {purpose} needs {', '.join(self.missing)}. Add to the ship file.")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (self.ship, self.purpose, self.missing)


class FitError(WheeloverError):
    """A fit did not converge, so it gives no ship."""


class FlightError(WheeloverError):
    """A model could not be integrated, so it gives no track."""


def check_range(field: str, value: float, low: float, high: float, unit: str = "") -> float:
    """Return `value` as a float, or refuse it if it is no number or lies outside `low` to `high`."""
    if type(value) in (float, int) and low <= value <= high:
        return float(value)
    unit = unit if unit in ("", "°") else f" {unit}"
    cure = f"Give a number from {low:.10g} to {high:.10g}{unit}."
    if isinstance(value, bool) or not isinstance(value, (float, int, Real)) or math.isnan(value):
        raise InputError(f"{value!r} is not a number. {cure}", field)
    if not low <= value <= high:
        raise InputError(f"{value:.10g}{unit} is out of range. {cure}", field)
    return float(value)


def fold_name(name: str) -> str:
    """A name with its letter case, hyphens and spacing made uniform."""
    return " ".join(name.casefold().replace("_", " ").replace("-", " ").split())


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the known name nearest to `name`, or else lists them all."""
    names = list(known)
    nearest = difflib.get_close_matches(name.casefold(), names, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(names)}."


def check_choice(field: str, name: str, known: Iterable[str]) -> str:
    """Return the known name that `name` spells, whatever its letter case, or refuse it."""
    names = list(known)
    if name in names:
        return name
    for candidate in names:
        if fold_name(candidate) == fold_name(str(name)):
            return candidate
    raise InputError(f"'{name}' is not known. {suggestion(str(name), names)}", field)
