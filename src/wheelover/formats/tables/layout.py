"""Where a table's names are, and where its data start."""

from collections import Counter
from itertools import chain

from wheelover.formats.tables.cells import is_unit, is_value, split_header
from wheelover.formats.tables.delimited import Grid, Row


def filled(cells: list[str]) -> list[str]:
    """The cells that are not empty."""
    return [cell for cell in cells if cell]


def extent(cells: list[str]) -> int:
    """The number of the last cell that is not empty."""
    return max((place for place, cell in enumerate(cells, 1) if cell), default=0)


def usual_width(rows: list[Row], spaced: bool, trimmed: bool = False) -> int:
    """The width of most rows, and above all of those with figures."""
    widths: Counter[int] = Counter()
    for _, cells in rows:
        widths[extent(cells) if trimmed or spaced else len(cells)] += 1 + 10 * sum(map(is_value, cells))
    return max(widths, key=widths.__getitem__, default=0)


def _is_units(cells: list[str]) -> bool:
    held = filled(cells)
    return sum(map(is_unit, held)) > 0.6 * len(held) and sum(map(is_value, held)) <= len(held) / 3


def layout(head: list[Row], grid: Grid) -> tuple[list[str], int, int]:
    """The names, their line, and the place in `head` where the data start."""
    width = usual_width(head, grid.spaced, trimmed=True)
    values = [sum(map(is_value, cells)) for _, cells in head]
    used = Counter(place for _, cells in head[len(head) // 2 :] for place, cell in enumerate(cells) if cell)
    solid = [
        is_value(filled(cells)[0]) and 2 * count >= len(filled(cells)) >= min(2, width) and len(cells) >= width
        for (_, cells), count in zip(head, values, strict=True)
    ]
    first = next((place for place in range(len(head)) if all(solid[place : place + 2])), len(head))

    def could_name(cells: list[str]) -> bool:
        fits = len(cells) == width if grid.spaced else len(cells) >= width
        wordy = sum(map(is_value, cells)) <= len(filled(cells)) / 5
        return fits and wordy and len(filled(cells)) > len(used) / 2 and not _is_units(cells)

    places = [place for place in range(first) if could_name(head[place][1])]
    if places:
        # Among equals the names are the last above figures, but the first in a table that is all words.
        order = reversed(places) if first < len(head) else places
        place = max(order, key=lambda each: (not values[each], len(filled(head[each][1]))))
        (line, names), start = head[place], place + 1
    else:
        start = first if first < len(head) else next((n for n, row in enumerate(head) if len(row[1]) >= width), 0)
        above = [(n, [cell.strip() for cell in cells]) for n, cells in grid.comments if n < head[start][0]]
        fitting = [row for row in above if width <= extent(row[1]) <= len(head[start][1]) and could_name(row[1])]
        if not fitting:
            return [], 0, start
        line, names = fitting[-1]
        start = next(place for place, row in enumerate(head) if row[0] > line)
    below = [cells for n, cells in grid.comments if n == line + 1 and len(cells) == len(names)]
    if start < len(head) and _is_units(head[start][1]):
        below, start = [head[start][1]], start + 1
    if below and _is_units(units := [cell.strip() for cell in below[0]]) and (len(units) == width or not grid.spaced):
        bare = chain((unit.strip("()[]-–") for unit in units), [""] * len(names))
        names = [
            f"{name} ({unit})" if name and unit not in ("", split_header(name)[1]) else name
            for name, unit in zip(names, bare, strict=False)
        ]
    return [" ".join(name.split()) for name in names], line, start
