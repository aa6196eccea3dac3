"""The wheel is whole, and works away from the source."""

import os
import shutil
import subprocess
import sys

from tests.support.data import ROOT


def test_the_wheel_holds_every_file_and_plans_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    packed, kept = (
        {file.relative_to(folder) for file in folder.rglob("*.*") if "__pycache__" not in file.parts}
        for folder in (tmp_path / "site" / "wheelover", ROOT / "src" / "wheelover")
    )
    examples = {file.relative_to(ROOT) for file in (ROOT / "examples").rglob("*.*")}
    assert packed == kept | examples
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "WHEELOVER_HOME": str(tmp_path / "home")}
    for line, words in (
        ("turn oxford --from 30 --to 90 --speed 21 --distance 2nm", b"Wheel over"),
        ("examples", b"Copied %d files" % len(examples)),
    ):
        command = [sys.executable, "-m", "wheelover", *line.split()]
        assert words in subprocess.check_output(command, cwd=tmp_path, env=environment)
