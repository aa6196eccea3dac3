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
        wind, depth_m = environment.wind, environment.depth_m
        steady_m = math.inf if depth_m is None or callable(depth_m) else depth_m
        self._steady = 0j, wind.velocity_ms if isinstance(wind, Wind) else 0j, max(steady_m, 0.01 * self.draught_m)
        self.error: BaseException | None = None
        self._callback = _FIELD(self._answer)
        self.address = float(ctypes.cast(self._callback, ctypes.c_void_p).value or 0)

    def at(self, t_s: float, north_m: float, east_m: float) -> tuple[complex, complex, float]:
        """The varying current, the wind and the depth at one time and place."""
        current, wind, depth_m = self.environment.current, self.environment.wind, self.environment.depth_m
        current_ms, wind_ms, deep_m = self._steady
        if callable(current):
            current_ms = _velocity_ms(current(t_s, north_m, east_m), Current, "current")
        if callable(wind):
            wind_ms = _velocity_ms(wind(t_s, north_m, east_m), Wind, "wind")
        if callable(depth_m) and (found := depth_m(t_s, north_m, east_m)) is not None:
            if not isinstance(found, (int, float)) or math.isnan(found):
                raise InputError(f"its function gave {found!r}. Return a number, or None.", "depth_m")
            deep_m = max(float(found), 0.01 * self.draught_m)
        return current_ms, wind_ms, deep_m

    def _answer(self, t_s: float, north_m: float, east_m: float, answer: Any) -> None:
        values = math.nan, math.nan, math.nan, math.nan, math.inf
        if self.error is None and math.isfinite(north_m + east_m):
            try:
                current, wind, depth_m = self.at(t_s, north_m, east_m)
                values = current.real, current.imag, wind.real, wind.imag, depth_m
            except BaseException as error:
                self.error = error
        answer[0], answer[1], answer[2], answer[3], answer[4] = values


def _velocity_ms(value: object, kind: type[Current] | type[Wind], name: str) -> complex:
    if isinstance(value, kind):
        return value.velocity_ms
    if value is not None:
        raise InputError(f"its function gave {value!r}. Return a {kind.__name__}, or None.", name)
    return 0j
