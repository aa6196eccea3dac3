"""The command `log`."""

from pathlib import Path
from typing import Any

import wheelover
from wheelover.cli.commands import OUTPUTS, command
from wheelover.cli.emit import emit
from wheelover.questions.declaration import file
from wheelover.questions.logs import READING


@command(
    file("path", "", "FILE", "A table (text, xlsx, xls, ods) or NMEA 0183 log.", needed=True, example="turn.csv"),
    *READING,
    *OUTPUTS,
)
def log(path: Path, as_json: bool, plot: Path | None = None, csv: Path | None = None, **reading: Any) -> None:
    """Show what is understood from a log, draw it, or write a clean copy."""
    from wheelover.report.text.log import clean_columns

    record = wheelover.read_log(path, **reading)
    emit(record, as_json, plot, csv, None if csv is None else clean_columns(record))
