"""Many cells together. One that cannot be read leaves the others in doubt wherever it may have ruled."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wheelover.charts.chart import Cell, Chart
from wheelover.errors import InputError
from wheelover.formats.charts.cache import cached
from wheelover.formats.charts.iso8211 import Listed, UnreadableError, catalogue, identify
from wheelover.formats.charts.s57 import read_cell
from wheelover.formats.charts.sources import Source, is_numbered
from wheelover.formats.charts.updates import BadCellError, Catalogue, in_order
from wheelover.wording import first_few

MAX_CELLS = 2000
# How S-63's signature files begin. They are named like cells.
_SIGNATURE = b"// Signature"


def read_cells(sources: Sequence[Source], whole: bool) -> Chart:
    """The cells among some files. If those are a `whole` set, a cell that only its catalogue has is remarked on."""
    listed, warnings = _catalogues([each for each in sources if each.is_catalogue])
    groups = _by_cell([each for each in sources if not each.is_catalogue])
    if len(groups) > MAX_CELLS:
        raise InputError(f"There are more than the limit of {MAX_CELLS:,} cells. Give those that the plan needs.")
    cells, understood, bad = [], [], {}
    for name, files in groups.items():
        try:
            edition = in_order(files, listed)
            key = [name.encode(), edition.base.data, *(each.data for each in edition.updates)]
            packed = cached(key, partial(read_cell, edition))
        except BadCellError as error:
            if any(each.named for each in files):
                raise InputError(error.message) from None
            if not all(map(_is_signature, files)):
                bad[name] = error.message
            continue
        cells.append(packed.cell(name, edition.gaps, edition.words))
        warnings += [*cells[-1].gaps, *edition.warnings, *packed.warnings]
        understood.append(
            f"{name}: S-57 at 1:{packed.scale:,}, {edition.words}, "
            f"with {len(packed.bounds):,} features and {len(packed.soundings):,} soundings."
        )
    if bad and not cells:
        more = f" None of the {len(bad):,} cells can be read." * (len(bad) > 1)
        raise InputError(next(iter(bad.values())) + more)
    absent = [name for name in listed if whole and name.endswith(".000") and name[:-4] not in groups]
    if absent:
        warnings.append(f"In the catalogue, but not there: {first_few(absent, 5)}.")
    warnings += [f"A cell was left out: {words}" for words in bad.values()]
    # Updates alone are no loss: a set of them may be for cells that she does not carry.
    lost = {name: words for name, words in bad.items() if not all(each.number for each in groups[name])}
    return Chart([_doubted(cell, lost, listed) for cell in cells], warnings, understood)


def _catalogues(sources: list[Source]) -> tuple[Catalogue, list[str]]:
    listed: dict[str, list[Listed]] = defaultdict(list)
    warnings = []
    for source in sources:
        try:
            for each in catalogue(source.read()):
                if is_numbered(each.name) and each.name != source.name.upper() and each.name.isprintable():
                    listed[each.name].append(each)
        except UnreadableError as error:
            warnings.append(f"{source.label} {error}, so a missing last update would not be noticed. {error.cure}")
    return dict(listed), warnings


def _by_cell(sources: list[Source]) -> dict[str, list[Source]]:
    """The files of each cell. Updates whose cell has been renamed find it by the name within it."""
    groups: dict[str, list[Source]] = defaultdict(list)
    for source in sources:
        groups[source.stem].append(source)
    if strays := {name for name, files in groups.items() if all(each.number for each in files)}:
        for base in (each for each in sources if not each.number):
            if (name := _own_name(base)) in strays:
                strays.remove(name)
                groups[base.stem] += groups.pop(name)
    return dict(sorted(groups.items()))


def _own_name(source: Source) -> str:
    try:
        return identify(source.read()).name[:-4]
    except UnreadableError:
        return ""


def _is_signature(source: Source) -> bool:
    try:
        return source.read().startswith(_SIGNATURE)
    except UnreadableError:
        return False


def _doubted(cell: Cell, bad: dict[str, str], listed: Catalogue) -> Cell:
    """With a gap for the bad cells, but for those that the catalogue places elsewhere."""
    assert cell.coverage is not None
    near = []
    for name, words in bad.items():
        boxes = [each.box for each in listed.get(f"{name}.000", ()) if each.box]
        if not boxes or any(box.meets(cell.coverage.bounds).any() for box in boxes):
            near.append(f"A cell that may cover the same water was left out: {words}")
    return replace(cell, gaps=(*cell.gaps, *near[:3])) if near else cell
