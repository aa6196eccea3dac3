"""Where the validation data are."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("WHEELOVER_DATA", ROOT.parent / "shared" / "data")).resolve()
