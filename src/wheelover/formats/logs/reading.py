"""Reading a log, whatever kind of file holds it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from wheelover.errors import check_choice, check_range
from wheelover.files import PathLike, unreadable
from wheelover.fitting.controls import PODS, SCREWS, THRUSTERS
from wheelover.fitting.log import CHANNELS, Channel, Log
from wheelover.formats.logs.from_table import read_table_log
from wheelover.formats.logs.rudder_sign import positive_side
from wheelover.formats.tables.workbook import is_workbook

MAX_SCALE = 1000.0
_HEAD_BYTES = 65_536
# Froude's law: the power of the scale by which a channel grows, by the end of its name.
_POWERS = {"_m": 1.0, "_ms": 0.5, "_kn": 0.5, "_deg": 0.0, "_deg_s": -0.5, "rpm": -0.5, "pitch": 0.0, "thruster": 0.0}


def read_log(
    path: PathLike,
    *,
    columns: str | Sequence[str] | None = None,
    rudder_positive: str | None = None,
    scale: float = 1.0,
    sheet: str | None = None,
) -> Log:
    """Read a ship's log from a text table, a spreadsheet or a file of NMEA 0183 sentences.

    Args:
        path: The file. Its format is recognised from its content.
        columns: The names of a table's columns in order, with `-` for one to skip: `"t_s,-,heading_deg"`. Or new names
            for some of them: `"Gyro 2=heading_deg"`. By default the table's header is used.
        rudder_positive: The side, `"starboard"` or `"port"`, that a positive rudder angle means in the file. By default
            it is found from the file, or from how the heading answers the helm.
        scale: For a model test, the ship's length divided by the model's, from 1 to 1000. The log is brought to full
            scale by Froude's law.
        sheet: A spreadsheet's sheet, by name or number. By default the fullest one is read.

    Returns:
        The log at full scale, with starboard rudder positive. Its `understood` says how the file was read.
    """
    scale = check_range("scale", scale, 1, MAX_SCALE)
    if rudder_positive is not None:
        rudder_positive = check_choice("rudder_positive", rudder_positive, ("starboard", "port"))
    written = None
    if _is_nmea(path):
        from wheelover.formats.nmea.reader import read_nmea_log

        log = read_nmea_log(path)
        if columns is not None:
            log = replace(log, warnings=[*log.warnings, "NMEA sentences have no columns, so --columns was not used."])
    else:
        log, written = read_table_log(path, columns, sheet)
    log = replace(log, warnings=[*log.warnings, *_short_controls(log)])
    return _starboard_positive(_full_scale(log, scale), rudder_positive, written)


def _is_nmea(path: PathLike) -> bool:
    from wheelover.formats.nmea.reader import looks_like_nmea

    try:
        if Path(path).is_fifo():
            return False  # a pipe can be read only once
        with Path(path).open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    return not is_workbook(head) and looks_like_nmea(head)


def _short_controls(log: Log) -> list[str]:
    """A run leaves out a channel that covers less than half of it, so such a control is named."""
    return [
        f"The {CHANNELS[name]} is logged for under half the time, so a replay of the whole log leaves it out."
        for name in ("pitch", *THRUSTERS, *SCREWS, *PODS)
        if name in log.channels and np.ptp(log.channels[name].t_s) < log.duration_s / 2
    ]


def _full_scale(log: Log, scale: float) -> Log:
    if scale == 1:
        return log
    channels = {}
    for name, channel in log.channels.items():
        power = next(power for ending, power in _POWERS.items() if name.endswith(ending))
        channels[name] = Channel(channel.t_s * math.sqrt(scale), channel.values * scale**power)
    words = f"Scaled from a model by Froude's law: lengths × {scale:g}, times and speeds × {math.sqrt(scale):.4g}."
    return replace(log, channels=channels, understood=[*log.understood, words])


def _starboard_positive(log: Log, given: str | None, written: str | None) -> Log:
    if "rudder_deg" not in log.channels:
        return log
    shown = positive_side(log)
    stated = "starboard" if written == "sided" else given or written
    side = stated or shown or "starboard"
    understood, warnings, channels = list(log.understood), list(log.warnings), dict(log.channels)
    if written != "sided":
        basis = "as given" if stated else "as the heading's answer shows" if shown else "assumed"
        understood.append(f"Rudder: positive to {side} in the file ({basis}).")
    if stated and shown and stated != shown:
        cure = "the heading, and the sides in the rudder's column" if written == "sided" else "--rudder-positive"
        warnings.append(f"She turns against her rudder as it was read: it looks positive to {shown}. Check {cure}.")
    elif side == "port" and not stated:
        warnings.append(
            "She turns to port under positive rudder, so the rudder's sign was reversed. "
            "If that is wrong, give --rudder-positive starboard."
        )
    for name in channels.keys() & {"rudder_deg", *PODS} if side == "port" else ():
        channels[name] = Channel(channels[name].t_s, 0.0 - channels[name].values)
    return replace(log, channels=channels, understood=understood, warnings=warnings)
