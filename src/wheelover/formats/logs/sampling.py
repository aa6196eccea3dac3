"""Rows that share a time stamp, and gaps between samples."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from wheelover.fitting.log import Channel
from wheelover.units import Array


def distinct_times(stamps: Array, columns: Iterable[Array]) -> tuple[Array, str | None]:
    """Each row's time, and words for what was done about repeated stamps. `columns` have NaN for gaps.

    Many repeats with changing values mean that the stamps were rounded, and the sampling is recovered. A few mean
    rows written twice or corrected, and those keep their stamps. So do rows that only hold different channels.
    """
    if np.diff(stamps).all():
        return stamps, None
    repeats, changed, share = 0, 0, 0.0
    for values in columns:
        known = ~np.isnan(values)
        same = np.diff(stamps[known]) == 0
        changes = int((same & (np.diff(values[known]) != 0)).sum())
        repeats, changed = max(repeats, int(same.sum())), max(changed, changes)
        share = max(share, changes / max(len(same), 1))
    if not repeats:
        return stamps, None
    distinct, first, counts = np.unique(stamps, return_index=True, return_counts=True)
    kept = f"{repeats} rows repeat a time stamp: the last of each stands."
    if share < 0.05 or changed < 5 or len(distinct) < 3:
        return stamps, kept

    steps = np.diff(distinct)
    around = sliding_window_view(np.pad(steps, 3), 7)
    breaks = steps > 1.5 * np.maximum(around[:, :3].max(axis=1), around[:, 4:].max(axis=1))
    inner = np.pad(np.where(breaks, 0, steps), 1)
    coarseness = np.repeat(np.maximum(inner[:-1], inner[1:]), counts)
    room = np.repeat(np.minimum(np.append(steps[0], steps), np.append(steps, steps[-1])), counts)
    place = (np.arange(len(stamps)) - np.repeat(first, counts) + 0.5) / np.repeat(counts, counts)
    times, even_steps = stamps + room * (place - 0.5), []
    edges = [0, *first[1:][breaks], len(stamps)]
    for start, end in pairwise(edges):
        part, rows = slice(start, end), np.arange(end - start)
        if stamps[start] < stamps[end - 1]:
            step, origin = np.polyfit(rows, stamps[part], 1, w=1 / coarseness[part])
            if (np.abs(origin + step * rows - stamps[part]) <= 0.6 * coarseness[part]).all():
                times[part] = origin + step * rows
                even_steps.append(step)
    if len(even_steps) == len(edges) - 1:
        return times, f"Rounding repeats the time stamps: even steps of {np.median(even_steps):.4g} s were recovered."
    if share < 0.25:
        return stamps, kept
    return times, "Rounding repeats the time stamps: rows that share one were spread evenly over it."


def channel_of(t_s: Array, values: Array) -> Channel:
    """The samples that are not gaps, with the last of any that share a time."""
    known = ~np.isnan(values + t_s)
    if known.all() and (np.diff(t_s) > 0).all():
        return Channel(t_s, values)
    t_s, values = t_s[known], values[known]
    last = t_s < np.append(np.minimum.accumulate(t_s[::-1])[::-1][1:], np.inf)
    return Channel(t_s[last], values[last])


def long_steps(t_s: Array) -> NDArray[np.bool_]:
    """Which steps are gaps: far longer than is usual for these samples."""
    steps = np.diff(t_s)
    return steps > (5 * np.median(steps) if steps.size else 0)


def in_gap(samples_s: Array, t_s: Array) -> NDArray[np.bool_]:
    """Which of the times `t_s` lie in a gap between the samples, or beyond their ends."""
    outside = np.concatenate([[True], long_steps(samples_s), [True]])
    return outside[np.searchsorted(samples_s, t_s)] & ~np.isin(t_s, samples_s)
