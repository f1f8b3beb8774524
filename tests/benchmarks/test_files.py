"""`data list` and `data fetch`, with an invented graph on a loopback server."""

from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from linewright.benchmarks import files, lookup
from linewright.benchmarks.catalogue import Graph

CONTENT = b"2\n4\n5\n1,2\n-1,-1\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        self.send_response(self.server.status)
        self.end_headers()
        self.wfile.write(self.server.content)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.status, server.content, server.requests = 200, CONTENT, 0
    Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}/TINY.IN2"
    graphs = [
        Graph("TINY", "small", "a/TINY.IN2", url, sha256(CONTENT).hexdigest()),
        Graph("OWN", "own", "o.in2", "", ""),
    ]
    for module in (files, lookup):
        monkeypatch.setattr(module, "graphs", lambda: graphs)
    monkeypatch.setattr(lookup, "zoning_sets", dict)
    monkeypatch.setenv("LINEWRIGHT_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("LINEWRIGHT_DATA", raising=False)
    yield server
    server.shutdown()
    server.server_close()


def test_a_graph_is_fetched_only_when_asked_and_only_once(cli, server):
    run = cli("info", "benchmark:tiny")
    assert (run.status, "linewright data fetch small" in run.err, server.requests) == (2, True, 0)
    assert "small: 0 of 1" in cli("data", "list").out
    assert "1 fetched" in cli("data", "fetch").out
    assert "0 fetched" in cli("data", "fetch", "small").out
    assert "small: 1 of 1" in cli("data", "list").out
    assert (cli("info", "benchmark:tiny").status, server.requests) == (0, 1)


def test_a_damaged_copy_is_not_used_and_is_fetched_again(cli, server, tmp_path):
    cli("data", "fetch")
    (tmp_path / "data/a/TINY.IN2").write_bytes(CONTENT.replace(b"4", b"3"))
    assert cli("info", "benchmark:TINY").status == 2
    cli("data", "fetch")
    assert (tmp_path / "data/a/TINY.IN2").read_bytes() == CONTENT


@pytest.mark.parametrize(("status", "content", "said"), [(200, b"other", "SHA-256"), (404, CONTENT, "answered 404")])
def test_a_bad_download_leaves_nothing(cli, server, tmp_path, status, content, said):
    server.status, server.content = status, content
    run = cli("data", "fetch")
    assert (run.status, said in run.err) == (1, True)
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_offline_the_error_says_where_to_get_the_file_and_where_to_put_it(cli, server, tmp_path):
    server.shutdown()
    server.server_close()
    run = cli("data", "fetch")
    assert run.status == 1
    for said in (
        "cannot be reached",
        f"{server.server_port}/TINY.IN2",
        str(tmp_path / "data/a/TINY.IN2"),
        "LINEWRIGHT_DATA",
    ):
        assert said in run.err


def test_an_unpublished_graph_comes_only_from_the_users_folder(cli, server, tmp_path, monkeypatch):
    assert "not published" in cli("data", "fetch", "own").err
    (tmp_path / "o.in2").write_bytes(CONTENT)
    monkeypatch.setenv("LINEWRIGHT_DATA", str(tmp_path))
    assert cli("info", "benchmark:own").status == 0


def test_an_unknown_set_is_bad_usage(cli, server):
    assert cli("data", "fetch", "smal").status == 2
