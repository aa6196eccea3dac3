import gc
import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import settings

from tests.support.data import DATA
from wheelover.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A full pass of the cycle collector over every library and test takes half a second, so they are made rare.
gc.set_threshold(30_000)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def away_from_the_users_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WHEELOVER_HOME", str(tmp_path_factory.mktemp("home")))
        yield


def skip_or_fail(reason):
    if os.environ.get("WHEELOVER_NO_SKIP"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def data():
    if not DATA.is_dir():
        skip_or_fail(f"The validation data are not in {DATA}. Set WHEELOVER_DATA to their folder.")
    return DATA


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WHEELOVER_HOME", str(tmp_path / "home"))

    def run(line, *more):
        with pytest.raises(SystemExit) as ending:
            main([*line.split(), *map(str, more)])
        return Outcome(ending.value.code, *capsys.readouterr())

    return run
