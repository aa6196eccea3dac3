"""Labels on leader lines keep out of each other's way."""

from itertools import permutations

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.text import Text

from wheelover.report.plots.callouts import Callouts


def test_no_leader_runs_through_another_label():
    canvas = FigureCanvasAgg(Figure(figsize=(3.0, 3.0)))
    axes = canvas.figure.add_subplot(xlim=(-800, 950), ylim=(-650, 1100))
    east = np.linspace(-700, 800, 50)
    axes.plot(east, 130 + east**2 / 2500)
    places = [(x, 130 + x**2 / 2500) for x in (-620, -420, 170, 340, 480)]
    axes.add_artist(Callouts(axes, [(each, "Passing 062°\nSteady on 060°") for each in places], 7))
    canvas.draw()
    boxes = [Text.get_window_extent(each) for each in axes.texts]
    leaders = [
        Path([axes.transData.transform(at), box.get_points().mean(0)]) for at, box in zip(places, boxes, strict=True)
    ]
    for one, other in permutations(range(len(places)), 2):
        assert not leaders[one].intersects_bbox(boxes[other], filled=False)
        assert not boxes[one].overlaps(boxes[other])
