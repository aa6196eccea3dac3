"""The latitudes and longitudes along the edges of a route's Mercator chart, in round degrees and minutes."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import Locator

from wheelover.report.plots.projections import Mercator
from wheelover.units import wrap_180

_STEPS_MIN = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, *(60 * each for each in (1, 2, 5, 10, 20, 30, 60)))
_MOST_TICKS = 5


def _round_angles(low_deg: float, high_deg: float) -> list[float]:
    """Evenly spaced round angles between those."""
    step = next((each for each in _STEPS_MIN if 60 * (high_deg - low_deg) <= _MOST_TICKS * each), 5400) / 60
    return [step * number for number in range(math.ceil(low_deg / step), math.floor(high_deg / step) + 1)]


def _angle_words(degrees: float, hemispheres: str) -> str:
    """With no more figures than it has, such as 47°18'N."""
    whole, hundredths = divmod(round(abs(degrees) * 6000), 6000)
    minutes = f"{hundredths / 100:05.2f}".rstrip("0").rstrip(".")
    return f"{whole}°{minutes}'{hemispheres[int(degrees < 0)]}"


class _Meridians(Locator):
    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        return _round_angles(*self.axis.get_view_interval())


class _Parallels(Locator):
    def __init__(self, projection: Mercator) -> None:
        self.projection = projection

    def __call__(self) -> Sequence[float]:
        assert self.axis is not None
        ends = self.projection.located(np.array([(0.0, each) for each in self.axis.get_view_interval()]))
        places = np.reshape([(0.0, each) for each in _round_angles(*ends[:, 1])], (-1, 2))
        return list(self.projection.placed(places)[:, 1])


def graduate(axes: Axes, projection: Mercator) -> None:
    """Mark both axes as a chart's border is marked."""
    axes.xaxis.set_major_locator(_Meridians())
    axes.yaxis.set_major_locator(_Parallels(projection))
    axes.xaxis.set_major_formatter(lambda x, _: _angle_words(wrap_180(x), "EW"))
    axes.yaxis.set_major_formatter(lambda y, _: _angle_words(projection.located(np.array([[0, y]]))[0, 1], "NS"))
