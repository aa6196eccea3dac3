import subprocess
import sys

import pytest

SCRIPT = """
import atexit, sys
atexit.register(lambda: print(*sys.modules))
from wheelover.cli import main
main()
"""


@pytest.mark.parametrize(
    ("line", "needless"),
    [
        ("--version", "numpy pydantic"),
        (
            "turn oxford --from 30 --to 90 --speed 21 --distance 2nm",
            "wheelover.cli.serving wheelover.cli.ships wheelover.cli.tethers wheelover.cli.logs rich matplotlib",
        ),
    ],
)
def test_a_command_loads_nothing_of_the_others(line, needless):
    loaded = subprocess.check_output([sys.executable, "-c", SCRIPT, *line.split()], text=True).split()
    assert "wheelover.cli" in loaded and not set(needless.split()) & set(loaded)


def test_the_help_and_a_misspelling_still_know_every_command(run):
    listed = run("--help").out
    assert all(f"\n  {name} " in listed for name in ("turn", "measure", "ships", "examples", "serve", "plans"))
    assert "...\n" not in listed.partition("Commands:")[2]
    assert "'tether'" in run("tehter").err
