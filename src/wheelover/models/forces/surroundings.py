"""Putting an environment into the force model's record, with a callback for whatever varies."""

import ctypes
import math
from typing import Any

from wheelover.errors import InputError
from wheelover.models.environment import Current, Environment, LoggedWind, Wind
from wheelover.models.forces.particulars import Particulars
from wheelover.models.forces.windage import estimate_windage

_FIELD = ctypes.CFUNCTYPE(None, ctypes.c_double, ctypes.c_double, ctypes.c_double, ctypes.POINTER(ctypes.c_double))
_WINDAGE = {"frontal_area": "frontal_area_m2", "lateral_area": "lateral_area_m2", "centroid": "centroid_m"}
_WINDAGE |= {name: name for name in ("length_overall", "transverse_drag", "bow_drag", "stern_drag", "cross_force")}


def with_windage(found: Particulars) -> Particulars:
    """Her windage alone, estimated only when there is a wind to act on it."""
    windage = Particulars(found.loading, found.length, found.breadth, found.draught, found.block, found.diameter)
    estimate_windage(windage)
    return windage


def environment_fields(found: Particulars, environment: Environment) -> dict[str, float]:
    """The fields for whatever is the same everywhere. They may point into the environment, which must outlive them."""
    current = environment.current_ms
    fields = {"current_north": current.real, "current_east": current.imag}
    if environment.wind is not None:
        windage = with_windage(found).values
        wind = environment.wind.velocity_ms if isinstance(environment.wind, Wind) else 0j
        fields |= {name: windage[key] for name, key in _WINDAGE.items()} | {
            "windy": 1.0,
            "wind_north": wind.real,
            "wind_east": wind.imag,
        }
    if isinstance(gusts := environment.wind, LoggedWind) and not environment.calls_back:
        fields |= {"gusts": gusts.velocities_ms.ctypes.data, "gust_count": len(gusts.velocities_ms)}
        fields |= {"gust_first": gusts.first_s, "gust_step": gusts.step_s}
    if environment.waves is not None:
        waves = environment.waves
        fields |= {
            "wave_height": waves.height_m,
            "wave_from": math.radians(waves.from_deg),
            "wave_period": waves.peak_period_s,
        }
    if environment.depth_m is not None and not callable(environment.depth_m):
        if environment.depth_m <= found.loading.deepest_draught_m:
            raise InputError(
                f"{environment.depth_m:g} m is no more than her draught of {found.loading.deepest_draught_m:g} m. "
                "Give the water's whole depth.",
                "depth_m",
            )
        fields["depth"] = environment.depth_m
    return fields


class Field:
    """Answers compiled code's questions about a varying environment. An error ends the flight, and is kept to raise."""

    def __init__(self, found: Particulars, environment: Environment) -> None:
        self.environment, self.draught_m = environment, found.loading.deepest_draught_m
        self.error: BaseException | None = None
        self._callback = _FIELD(self._answer)
        self.address = float(ctypes.cast(self._callback, ctypes.c_void_p).value or 0)

    def at(self, t_s: float, north_m: float, east_m: float) -> tuple[complex, complex, float]:
        """The varying current, the wind and the depth at one time and place."""
        given = self.environment.current, self.environment.wind, self.environment.depth_m
        current, wind, depth_m = (each(t_s, north_m, east_m) if callable(each) else each for each in given)
        for name, value, kind in (
            ("current", current, Current),
            ("wind", wind, Wind),
            ("depth_m", depth_m, (int, float)),
        ):
            if value is not None and (not isinstance(value, kind) or value != value):
                raise InputError(
                    f"its function gave {value!r}. Return a {getattr(kind, '__name__', 'number')}, or None.", name
                )
        varying = current.velocity_ms if isinstance(current, Current) and callable(given[0]) else 0j
        depth = float(depth_m) if isinstance(depth_m, (int, float)) else math.inf
        return varying, wind.velocity_ms if isinstance(wind, Wind) else 0j, max(depth, 0.01 * self.draught_m)

    def _answer(self, t_s: float, north_m: float, east_m: float, answer: Any) -> None:
        values = [math.nan] * 4 + [math.inf]
        if self.error is None and math.isfinite(north_m + east_m):
            try:
                current, wind, depth_m = self.at(t_s, north_m, east_m)
                values = [current.real, current.imag, wind.real, wind.imag, depth_m]
            except BaseException as error:
                self.error = error
        for index, value in enumerate(values):
            answer[index] = value
