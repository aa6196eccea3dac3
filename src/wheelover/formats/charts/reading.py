"""Reading a chart, whatever its files are."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from wheelover.charts.chart import Chart
from wheelover.errors import InputError
from wheelover.files import PathLike, marked_encoding, read_bytes, unreadable
from wheelover.formats.charts.cache import cached
from wheelover.formats.charts.content import Content, plain_text
from wheelover.formats.charts.exchange_set import read_cells
from wheelover.formats.charts.geojson import read_geojson
from wheelover.formats.charts.iso8211 import is_iso8211
from wheelover.formats.charts.sources import CATALOGUE, Source, Unpacker, beside, files_under, is_numbered, on_disk

MAX_OWN_BYTES = 300_000_000
_JSON = re.compile(r"\s*(\{\s*(\"|\}|$)|\[\s*[\[{\]])")
_GEOJSON = re.compile(r'"type"\s*:\s*"Feature')
_NOTHING = "holds no S-57 cell, whose name ends in .000. Give a chart's folder, or name a file of your own depths."
# What people may take for a chart, by how it begins.
_OTHERS = {
    b"\0\0\x27\x0a": "a shapefile",
    b"SQLite format 3": "a GeoPackage or another database",
    b"\x89HDF": "a grid, such as S-102 or BAG",
    b"II*\0": "a TIFF image or grid",
    b"MM\0*": "a TIFF image or grid",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<?xml": "XML",
}


def read_chart(*paths: PathLike) -> Chart:
    """Read S-57 cells with their updates, and your own soundings, depth areas and hazards.

    Args:
        *paths: Each is a cell's `.000` file, a folder or a zip of cells, a GeoJSON file, or a table. Reading a cell
            for the first time needs the extra `charts`. Your own files rule over the cells where they have data.

    Returns:
        The chart. Its `understood` says how each file was read. A missing or damaged update is in its cell's `gaps`.
    """
    if not paths:
        raise InputError("give at least one cell, folder, zip, GeoJSON file or table.", "chart")
    found = _Found()
    for path in paths:
        if not isinstance(path, (str, os.PathLike)) or not str(path):
            raise InputError("give the name of each file or folder as an argument of its own.", "chart")
        found.add(Path(path))
    charts = [_read_own(path) for path in found.own.values()]
    if sources := [*found.files.values(), *(each for zipped in found.zipped.values() for each in zipped)]:
        charts.append(read_cells(sources, found.whole))
    if not any(chart.cells for chart in charts):
        raise InputError(f"{paths[0]} {_NOTHING}")
    return Chart(
        sorted((cell for chart in charts for cell in chart.cells), key=lambda cell: cell.scale),
        list(dict.fromkeys(words for chart in charts for words in chart.warnings)),
        [words for chart in charts for words in chart.understood],
    )


@dataclass
class _Found:
    """The files to read, each once however it is reached. `whole` is whether any came as a set."""

    files: dict[str, Source] = field(default_factory=dict)
    zipped: dict[str, list[Source]] = field(default_factory=dict)
    own: dict[str, Path] = field(default_factory=dict)
    whole: bool = False

    def add(self, path: Path) -> None:
        if os.path.isdir(path):  # noqa: PTH112 (Path raises for a long name)
            return self._add_folder(path)
        try:
            with path.open("rb") as file:
                head = file.read(32)
        except (OSError, ValueError) as error:
            raise unreadable(path, error) from None
        real = os.path.realpath(path)
        if path.name.upper() == CATALOGUE:
            self._add_folder(path.parent)
        elif head.startswith((b"PK\3\4", b"PK\5\6")):
            unpacker = Unpacker(path)
            self.zipped[real] = unpacker.sources()
            self.whole |= not unpacker.is_workbook
            if unpacker.is_workbook:
                self.own[real] = path
            elif not self.zipped[real]:
                raise InputError(f"{path} {_NOTHING}")
        elif is_numbered(path.name) or is_iso8211(head):
            self.files[real] = on_disk(path, named=True)
            for each in beside(path):
                self.files.setdefault(os.path.realpath(each), on_disk(each))
        elif other := next((words for start, words in _OTHERS.items() if head.startswith(start)), None):
            raise InputError(f"{path} is {other}. Give an S-57 cell, or export the depths as GeoJSON or a table.")
        else:
            self.own[real] = path
        return None

    def _add_folder(self, folder: Path) -> None:
        self.whole, count = True, 0
        for each in files_under(folder):
            real = os.path.realpath(each)
            if is_numbered(each.name):
                self.files.setdefault(real, on_disk(each))
                count += 1
            else:
                self.zipped[real] = Unpacker(each).sources()
                count += len(self.zipped[real])
        if not count:
            raise InputError(f"{folder} {_NOTHING}")


def _read_own(path: Path) -> Chart:
    data, name = read_bytes(path, MAX_OWN_BYTES), plain_text(path.name)
    read: Callable[[], Content]
    head = data[:4096].decode(marked_encoding(data) or "latin-1", "ignore")
    if _JSON.match(head) or _GEOJSON.search(head):
        read = partial(read_geojson, data, str(path))
    else:
        from wheelover.formats.charts.depth_table import read_depth_table

        read = partial(read_depth_table, path)

    def named() -> Content:
        """What is kept names the file but not its folder, since the same content may come from another."""
        content = read()
        content.warnings = [words.replace(str(path), name) for words in content.warnings]
        return content

    packed = cached([name.encode(), data], named)
    return Chart([packed.cell(name, [])], packed.warnings, [f"{name}: {words}" for words in packed.understood])
