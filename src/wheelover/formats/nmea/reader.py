"""Reading a file of NMEA 0183 sentences as a log of own ship."""

import re
from pathlib import Path

from wheelover.errors import InputError
from wheelover.files import PathLike, marked_encoding
from wheelover.fitting.log import Channel, Log
from wheelover.formats.nmea.channels import Channels
from wheelover.formats.nmea.recording import Recording
from wheelover.formats.nmea.scanner import file_lines
from wheelover.formats.nmea.sources import Sources
from wheelover.formats.nmea.timeline import Timeline

_ADDRESS = re.compile(r"[$!](?:[A-Z0-9]{2}[A-Z]{3}|P[A-Z0-9]{3,8}),")


def looks_like_nmea(head: bytes) -> bool:
    """Whether a file that begins with these bytes holds sentences, and not a table whose title only mentions some."""
    text = head.decode(marked_encoding(head) or "latin-1", errors="replace")
    lines = [line for line in text.splitlines() if line.strip()]
    found = sum(1 for line in lines if _ADDRESS.search(line))
    return found >= 20 or found > len(lines) / 4


def read_nmea_log(path: PathLike) -> Log:
    """Own ship's motion, helm, engine and wind, each from one instrument, and all by one clock."""
    recording = Recording(str(path))
    recording.add_lines(file_lines(path))
    if not recording.series:
        raise _nothing_read(recording)
    timeline = Timeline(recording)
    sources = Sources(recording, timeline)
    channels = Channels(sources)
    if not channels.found:
        raise _nothing_read(recording, *sources.warnings, *channels.warnings)
    start_s = min(channel.t_s[0] for channel in channels.found.values())
    understood = [
        f"NMEA 0183: {recording.scanner.sentences:,} sentences.",
        f"Time: by {timeline.tick.clock}, from {timeline.words(start_s)}.",
        *channels.understood,
        *_passed_over(recording),
    ]
    warnings = [*_damage(recording), *timeline.warnings, *sources.warnings, *channels.warnings]
    return Log(
        Path(path).name,
        {name: Channel(channel.t_s - start_s, channel.values) for name, channel in channels.found.items()},
        understood,
        list(dict.fromkeys(warnings)),
        channels.magnetic,
    )


def _damage(recording: Recording) -> list[str]:
    tallies = {
        "with bad checksums": recording.scanner.bad_checksums,
        "cut short": recording.scanner.cut_short,
        "with impossible fields": recording.impossible,
    }
    return [f"Sentences {fault}, skipped: {tally}." for fault, tally in tallies.items() if tally.count]


def _passed_over(recording: Recording) -> list[str]:
    tallies = {
        "Sentences with no checksum, accepted": recording.scanner.unchecked,
        "Sentences empty or marked invalid, skipped": recording.empty,
        "Lines with no sentence, skipped": recording.scanner.other_lines,
    }
    lines = [f"{what}: {tally}." for what, tally in tallies.items() if tally.count]
    if recording.unused:
        kinds = ", ".join(kind for kind, _ in recording.unused.most_common(8))
        more = " and others" if len(recording.unused) > 8 else ""
        lines.append(f"Sentences of other kinds: {recording.unused.total():,} ({kinds}{more}).")
    return lines


def _nothing_read(recording: Recording, *reasons: str) -> InputError:
    if not recording.scanner.sentences:
        return InputError(f"{recording.name} holds no NMEA 0183 sentences. Check that it is the right file.")
    account = "".join(f"{line} " for line in (*_damage(recording), *_passed_over(recording), *reasons))
    return InputError(
        f"{recording.name} holds no usable reading of own ship. {account}Record her heading (HDT), rudder (RSA), "
        "speed (VHW) and position (RMC)."
    )
