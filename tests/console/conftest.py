import pytest
from fastapi.testclient import TestClient
from playwright.sync_api import expect

from tests.conftest import skip_or_fail
from tests.support.console import CHROMIUM, Visits, chromium, serving
from wheelover.console.app import create_app

# Long enough for a first compilation on a busy machine.
expect.set_options(timeout=120_000)


@pytest.fixture
def client(tmp_path, monkeypatch):
    monkeypatch.setenv("WHEELOVER_HOME", str(tmp_path / "home"))
    with TestClient(create_app(), base_url="http://127.0.0.1:8765") as client:
        yield client


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture(scope="session")
def plain_server(tmp_path_factory):
    """One server for all the tests that leave nothing on it."""
    with serving(tmp_path_factory.mktemp("home")) as server:
        yield server


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        skip_or_fail("No Chromium is installed. Install it, or set WHEELOVER_CHROMIUM to its program.")
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Opens a page. Any error in its log, or any request to another host, fails the test."""
    visits = Visits(browser)
    yield visits
    faults = list(visits.faults)
    for context in visits.contexts:
        context.close()
    assert faults == []
