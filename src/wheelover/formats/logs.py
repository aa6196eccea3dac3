"""Reading a log, whatever kind of file holds it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from wheelover.files import PathLike
from wheelover.identification.log import Channel, Log


def read_log(
    path: PathLike,
    *,
    columns: str | Sequence[str] | None = None,
    rudder_positive: str | None = None,
    scale: float = 1.0,
    sheet: str | None = None,
) -> Log:
    """A CSV file whose columns have Wheelover's own names."""
    rows = np.genfromtxt(path, delimiter=",", names=True)
    t_s = rows["t_s"] - rows["t_s"][0]
    channels = {}
    for name in set(rows.dtype.names or ()) - {"t_s"}:
        values = np.unwrap(rows[name], period=360) if name == "heading_deg" else rows[name].copy()
        channels[name.removeprefix("yaw_")] = Channel(t_s, values)
    return Log(Path(path).name, channels)
