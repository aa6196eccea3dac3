"""Reading NMEA: the time and memory of a whole process, and how they grow."""

import tempfile
from pathlib import Path

from benchmarks.timing import process_cost
from tests.support.nmea import weaving_track, write_nmea

# Every sentence has a tag block and must be decoded, which is slower than most real logs.
ADDRESSES = ("GPRMC", "GPGGA", "GPVTG", "GPZDA", "HEHDT", "HCHDG", "TIROT", "AGRSA", "ERRPM", "VWVHW")
READ = """
import sys
from wheelover.formats.nmea.reader import read_nmea_log
assert len(read_nmea_log(sys.argv[1]).need("heading_deg").t_s) == int(sys.argv[2])
"""


def _cost(sentences):
    bursts = sentences // len(ADDRESSES)
    with tempfile.TemporaryDirectory() as folder:
        path = write_nmea(Path(folder) / "log.nmea", weaving_track(bursts), addresses=ADDRESSES, stamp="tag ms")
        return process_cost("-c", READ, path, bursts)


def figures():
    small_s, _ = _cost(100_000)
    large_s, megabytes = _cost(1_000_000)
    yield "Reading a million sentences, each with a tag block", "10 s, 300 MB", f"{large_s:.1f} s, {megabytes:.0f} MB"
    yield "That time over the time for a tenth as many", "12", f"{large_s / small_s:.1f}"
