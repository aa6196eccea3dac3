"""Making good a course in a current."""

import math
from dataclasses import dataclass

from wheelover.units import direction, wrap_360


@dataclass(frozen=True)
class Leg:
    """A course made good, the heading that holds it, and her speed along it over the ground."""

    course_deg: float
    heading_deg: float
    ground_speed_ms: float

    def offset_m(self, vector_m: complex) -> complex:
        """A vector as distance along the leg + i distance to starboard of it."""
        return vector_m / direction(self.course_deg)


def make_good(course_deg: float, speed_ms: float, current_ms: complex) -> Leg | None:
    """How to hold a course, or None if the current is too strong for that speed."""
    current = current_ms / direction(course_deg)
    if abs(current.imag) >= speed_ms:
        return None
    crab = -math.asin(current.imag / speed_ms)
    ground_ms = speed_ms * math.cos(crab) + current.real
    if ground_ms <= 0.01 * speed_ms:
        return None
    return Leg(wrap_360(course_deg), wrap_360(course_deg + math.degrees(crab)), ground_ms)


def least_speed_ms(course_deg: float, current_ms: complex) -> float:
    """A speed just above the least at which that course can be made good."""
    current = current_ms / direction(course_deg)
    return 1.02 * (abs(current.imag) if current.real > 0 else abs(current))
