"""The command `poster`."""

from pathlib import Path
from typing import Annotated

import wheelover
from wheelover.cli import options as common
from wheelover.cli.emit import emit
from wheelover.cli.options import option


def poster(
    ship: common.ShipName,
    out: Annotated[Path | None, option("--out", "FILE.pdf", "Write the PDF. Without it, only a summary.")] = None,
    parts: Annotated[
        str, option("--parts", "NAMES", "Which of poster,card,booklet to write. Default: all.")
    ] = "poster,card,booklet",
    condition: Annotated[str | None, option("--condition", "NAME", "Only this loading. Default: every one.")] = None,
    model: common.ModelName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Make the IMO A.601(15) wheelhouse poster, pilot card and manoeuvring booklet."""
    from wheelover.report.poster import check_parts, check_pdf_name
    from wheelover.report.poster.text import poster_columns

    chosen = check_parts(parts)
    if out is not None:
        check_pdf_name(out)
    result = wheelover.make_poster(wheelover.load_ship(ship), model=model, condition=condition)
    if out is not None:
        wheelover.write_poster(result, out, chosen)
    emit(result, as_json, plot, csv, poster_columns(result))
    if not as_json:
        print(f"Written to {out}: {', '.join(chosen)}." if out else "Give --out FILE.pdf to write the sheets.")
