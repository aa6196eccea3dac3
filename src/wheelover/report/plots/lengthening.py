"""The picture of a lengthening."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wheelover.report.plots.drawing import GOOD, GREY, ORDER, OWN, SERIES, new_figure
from wheelover.report.plots.margins import draw_margins, margins_of
from wheelover.report.text.lengthening import CURVES, holds_station, lengthening_title
from wheelover.trials.imo.names import CRITERIA, listed
from wheelover.trials.lengthening.comparison import Lengthening


def lengthening_view(axes: Axes, result: Lengthening) -> None:
    """Her turning circle to starboard, before and after."""
    for name, side, colour in (("Before", result.before, GREY), ("After", result.after, OWN)):
        turn = side.turning.get("starboard")
        if turn and turn.track:
            axes.plot(turn.track.east_m, turn.track.north_m, color=colour, label=name)
    axes.set_aspect("equal", "datalim")
    axes.set_title("Turning circle, m")
    axes.legend()


def _powers(axes: Axes, result: Lengthening) -> None:
    """What her old speed needs, against what she has."""
    after = result.after
    needs = [result.before.top_power_kw, after.power_for_old_speed_kw or 0.0]
    axes.bar_label(
        axes.bar(["Before", "After"], needs, 0.5, color=[GREY, OWN]), fmt="%.0f", label_type="center", color="white"
    )
    for name, power_kw, has, style in (
        ("She has", after.available_kw, after.has_power_for_old_speed, "-"),
        ("With one set out", after.available_one_set_out_kw, after.has_power_one_set_out, "--"),
    ):
        if power_kw is not None:
            axes.axhline(power_kw, color=GOOD if has else ORDER, linestyle=style, label=f"{name}: {power_kw:.0f}")
            axes.legend(loc="lower center")
    axes.margins(y=0.1)
    axes.set_title(f"Power for {result.before.top_speed_kn:.2f} kn, kW")


def _changes(axes: Axes, result: Lengthening, keys: list[str]) -> None:
    was, now = (np.array([side.figures()[key] for key in keys], float) for side in (result.before, result.after))
    bars = axes.barh([CURVES[key] for key in keys], 100 * (now / was - 1), 0.6, color=OWN)
    forms = [".0f" if each >= 100 else ".2f" for each in was]
    axes.bar_label(
        bars, [f"{a:{form}} to {b:{form}}" for a, b, form in zip(was, now, forms, strict=True)], padding=2, fontsize=8
    )
    axes.axvline(0, color="black", linewidth=1)
    axes.margins(x=0.45)
    axes.yaxis.set_inverted(True)
    axes.set(title="What changes", xlabel="Change, %")


def lengthening_figure(result: Lengthening) -> Figure:
    """Before and after side by side; or for a range, each figure and margin against the section's length."""
    title = lengthening_title(result) + (
        f", limited by {listed(result.limited_by)}" if result.longest_m and result.limited_by else ""
    )
    figure = new_figure(title, result.after.model, (11, 8.5), result.reason, result.after.no_verdict)
    columns = {key: np.array([row.get(key) for row in result.rows], float) for key in result.rows[0]}
    shown = [key for key in CURVES if key in columns and np.isfinite(columns[key]).any()]
    shown = [key for key in shown if key != "beam_wind_kn" or holds_station(result.before)]
    if result.longest_m is None and not result.reason:
        (changes, powers), (left, circles) = figure.subplots(2, 2, width_ratios=[1.3, 1])
        _changes(changes, result, shown)
        _powers(powers, result)
        draw_margins(left, margins_of(result.after.criteria), margins_of(result.before.criteria))
        left.set_title("IMO MSC.137(76)")
        lengthening_view(circles, result)
        return figure
    rows = len(shown) // 3 + 1 + (len(shown) % 3 == 2)
    panels = [figure.add_subplot(rows, 3, number + 1) for number in range(len(shown) + 1)]
    for axes, key in zip(panels, shown, strict=False):
        axes.plot(columns["by_m"], columns[key], ".-", color=OWN)
        axes.set_title(CURVES[key])
    if "peak_set_load_pu" in shown:
        panels[-2].set_ylim(0, max(1.2, 1.05 * np.nanmax(columns["peak_set_load_pu"])))
    margins = panels[-1]
    for (key, name), colour in zip(CRITERIA.items(), SERIES, strict=False):
        margins.plot(columns["by_m"], 100 * columns[f"{key}_margin"], ".-", color=colour, label=name)
    margins.axhline(0, color="black", linewidth=1)
    margins.set_title("Margin to the IMO limit, %")
    figure.legend(*margins.get_legend_handles_labels(), loc="outside right lower")
    for axes in panels:
        axes.set_xlabel("Section, m")
        if result.longest_m is not None:
            axes.axvline(result.longest_m, color=ORDER, linestyle=":")
    lengthening_view(figure.add_subplot(rows, 3, len(panels) + 1), result)
    return figure
