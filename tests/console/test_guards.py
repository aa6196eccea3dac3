import socket

import pytest
from fastapi.testclient import TestClient

from wheelover.console.app import create_app
from wheelover.console.guards import MOST_BODY_BYTES


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"host": "localhost:8765", "origin": "http://localhost:8765"}, 200),
        ({"host": "[::1]:8765"}, 200),
        ({"host": "other.example"}, 403),
        ({"host": "127.0.0.1.other.example"}, 403),
        ({"host": "["}, 403),
        ({"origin": "http://other.example"}, 403),
        ({"origin": "http://127.0.0.1:9999"}, 403),
        ({"origin": "null"}, 403),
    ],
)
def test_a_foreign_host_or_origin_is_refused(client, headers, status):
    assert [client.get(path, headers=headers).status_code for path in ("/", "/api/ships")] == [status] * 2


def test_beyond_loopback_every_request_needs_the_token():
    client = TestClient(create_app("0.0.0.0", "sesame"), base_url="http://192.0.2.1:8765")
    assert {client.get(path).status_code for path in ("/", "/api/ships", "/js/main.js", "/?token=é")} == {401}
    assert client.get("/api/ships", headers={"authorization": "Bearer sesame"}).status_code == 200
    assert "token" not in str(client.get("/?token=sesame").url)
    assert client.get("/api/ships").status_code == 200
    assert client.get("/api/ships", headers={"host": "other.example"}).status_code == 403


def test_a_body_past_the_limit_is_refused_whether_or_not_it_says_its_length(client):
    body = b" " * (MOST_BODY_BYTES + 1)
    assert client.post("/api/plan", content=body).status_code == 413
    assert client.post("/api/plan", content=iter([body])).status_code == 413


@pytest.mark.parametrize("body", [b"{", b"[" * 100_000, b"\xff", b'{"ship": "\\ud800"}'], ids=range(4))
def test_broken_json_gets_one_error(client, body):
    response = client.post("/api/ships/check", content=body, headers={"content-type": "application/json"})
    assert response.status_code in (400, 422)
    assert response.json()["error"]


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run("serve --port", taken.getsockname()[1])
    assert outcome.code == 2
    assert "another --port" in outcome.err
