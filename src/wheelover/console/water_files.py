"""Reading a chart, a table of tides or a table of currents for the shelf."""

import hashlib
import re
from collections.abc import Sequence
from pathlib import Path

import wheelover
from wheelover.console.shelf import Kept, Kind
from wheelover.console.uploads import Upload, unpacked, without_folder
from wheelover.errors import InputError
from wheelover.notices import gathering
from wheelover.planning.route.route import one_line
from wheelover.questions.declaration import blaming
from wheelover.wording import first_few

SERVED_KEY = "served"
_MOST_LINES, _MOST_NAMED = 12, 3
# About what a row of a table takes in memory.
_ROW_BYTES = 200
_NOTE = re.compile(r"\w{8}\.(TXT|TIF|JPG)", re.IGNORECASE)


def served_chart(paths: Sequence[Path]) -> Kept:
    """The chart that is named on the command line."""
    return _chart(SERVED_KEY, wheelover.read_chart(*paths), [])


def uploaded(kind: Kind, files: Sequence[Upload], field: str = "files") -> Kept:
    """What some files hold, under a key that comes from their content. `field` is the input to blame."""
    if kind != "chart" and len(files) > 1:
        raise InputError("a table is one file. Choose only one.", field)
    digest = hashlib.sha256(kind.encode())
    for each in files:
        digest.update(f"{each.name!a} {each.data!a}".encode())
    key = digest.hexdigest()[:24]
    with blaming(field), unpacked(files) as paths, gathering() as notices:
        if kind == "chart":
            notes = _notes_among(paths)
            told = [f"Left out, as the cells' notes: {', '.join(each.name for each in notes)}."] * bool(notes)
            found = _chart(key, wheelover.read_chart(*(each for each in paths if each not in notes)), told)
        else:
            found = _table(key, kind, paths[0])
    for name, noticed in (("understood", notices.understood), ("warnings", notices.warnings)):
        lines = [without_folder(each, paths[0].parent) for each in (*found.about.get(name, ()), *noticed)]
        found.about[name] = _few(lines)
    return found


def _notes_among(paths: Sequence[Path]) -> list[Path]:
    """The text and pictures that come in a cell's folder. Their names begin with its producer's code."""
    producers = {each.name[:2].upper() for each in paths if each.suffix == ".000"}
    return [
        each
        for each in paths
        if (_NOTE.fullmatch(each.name) and each.name[:2].upper() in producers)
        or (producers and each.name.upper() == "README.TXT")
    ]


def _few(lines: Sequence[str]) -> list[str]:
    unique = list(dict.fromkeys(lines))
    return unique[:_MOST_LINES] + [f"And {len(unique) - _MOST_LINES} more."] * (len(unique) > _MOST_LINES)


def _chart(key: str, chart: "wheelover.Chart", told: list[str]) -> Kept:
    cells = chart.cells
    # The cell of the largest scale is the harbour, where the others are its approaches.
    boxes = [cell.box for cell in sorted(cells, key=lambda cell: cell.scale or float("inf")) if cell.box]
    about = {
        "name": first_few((one_line(cell.name) for cell in cells), _MOST_NAMED),
        "box": boxes[0]._asdict() if boxes else None,
        "understood": _few([*chart.understood, *told]),
        "warnings": _few([*chart.warnings, *(gap for cell in cells for gap in cell.gaps)]),
    }
    size = sum(max(len(getattr(cell.feature, "data", b"")), cell.soundings.nbytes) for cell in cells)
    return Kept(key, "chart", chart, size, about)


def _table(key: str, kind: Kind, path: Path) -> Kept:
    if kind == "tide":
        tide = wheelover.read_tide(path)
        return Kept(key, kind, tide, _ROW_BYTES * len(tide.t_s), {"name": path.name})
    table = wheelover.read_currents(path)
    about = {"name": path.name, "charted": table.charted, "timed": any(each.t_s for each in table.stations)}
    return Kept(key, kind, table, _ROW_BYTES * sum(len(each.currents) for each in table.stations), about)
