import base64
import json
import signal
import socket
import time
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit
from xml.etree import ElementTree

import psutil
import pytest
from conftest import TRADE, posix_only
from serving import served

from nashsweep.web.guard import MOST_BYTES
from nashsweep.web.pool import MOST_AT_ONCE

pytestmark = posix_only

ENDLESS = {"task": "subsets", "game": {"catalog": "covariant", "size": "70"}}
TABLE = {
    "title": "",
    "players": ["Ann", "Bob"],
    "rows": ["u", "d"],
    "columns": ["l", "r"],
    "A": [["1", "-1/2"], ["0", "+2.5"]],
    "B": [["x", ""], ["1/0", "1"]],
    "fill": "zero_sum",
}


@pytest.fixture(scope="module")
def address():
    with served() as (_, address):
        yield address


def send(address, path, body=None, **headers):
    connection = HTTPConnection(urlsplit(address).netloc, timeout=60)
    data = body if body is None or isinstance(body, bytes) else json.dumps(body)
    headers = {"Content-Type": "application/json", "Connection": "close"} | headers
    connection.request("GET" if body is None else "POST", path, data, headers)
    return connection.getresponse()


def events(address, task, game):
    lines = send(address, "/run/test", {"task": task, "game": game})
    return [event for line in lines for event in json.loads(line).items()]


def uploaded(data, name="game", **options):
    return {"files": [{"name": name, "data": base64.b64encode(data).decode()}], "options": options}


def until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.test"},
        {"Host": "127.0.0.1.example.test"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Content-Type": "text/plain"},
    ],
)
def test_only_our_own_page_is_answered(address, headers):
    assert send(address, "/review", TABLE, Origin=address.rstrip("/")).status == 200
    assert send(address, "/review", TABLE, **headers).status == 403


def test_no_file_is_read_by_name(address):
    assert "default-src 'self'" in send(address, "/").headers["Content-Security-Policy"]
    for path in ("/../app.py", "/%2e%2e/app.py", "/static/../app.py", f"/{TRADE}"):
        assert send(address, path).status == 404
    for game in (uploaded(b"", str(TRADE)), uploaded(b"", "-", path_b=str(TRADE))):
        assert dict(events(address, "open", game))["error"].endswith("the file is empty")
    assert (
        "catalog has no" in dict(events(address, "open", {"catalog": "sizes", "size": ""}))["error"]
    )


def test_a_letter_in_a_payoff(address):
    opened = dict(events(address, "open", uploaded(b"1,2-c\n3,4\n\n1,2\n3,4")))["opened"]
    assert opened["hasSymbol"] and opened["table"]["A"] == [["1", "2 - c"], ["3", "4"]]
    text = b",L,M,R\nU,(v-c)/2,v,1e-3\nD,0,\\frac{v}{2},-2c"
    table = dict(events(address, "open", uploaded(text, zero_sum=True)))["opened"]["table"]
    assert table["A"] == [["(v-c)/2", "v", "0.001"], ["0", r"\frac{v}{2}", "-2c"]]
    assert table["B"][0][:2] == ["-((v-c)/2)", "-(v)"]


def test_a_request_is_bounded_and_checked(address):
    assert send(address, "/run/large", b" " * (MOST_BYTES + 1)).status == 413
    for bad in (b"[" * 9999, b"\xff", [], TABLE | {"A": [["1"]]}, TABLE | {"rows": ["u"] * 21}):
        assert send(address, "/review", bad).status == 400
    assert dict(events(address, "eval", {}))["error"] == "unknown task 'eval'"
    assert (
        "whole number" in dict(events(address, "open", {"catalog": "trade", "size": "x"}))["error"]
    )


def test_the_server_fills_in_b_and_finds_bad_cells(address):
    def review(**changes):
        return json.load(send(address, "/review", TABLE | changes))

    assert review() == {
        "faults": [],
        "symbols": [],
        "doubts": [],
        "B": [["-1", "1/2"], ["0", "-2.5"]],
    }
    assert review(fill="symmetric")["B"] == [["1", "0"], ["-1/2", "+2.5"]]
    places = [(f["player"], f["row"], f["column"]) for f in review(fill="")["faults"]]
    assert places == [(1, 0, 1), (1, 1, 0)] and review(fill="")["symbols"] == ["x"]


def test_a_nearby_game_says_so_after_its_way_through_the_table(address):
    source = uploaded(b"A = [[0.30000000000000004, 0], [0.3, 12.99]]\nB = [[1, 0], [1, 0]]")
    table = dict(events(address, "open", source))["opened"]["table"]
    assert table["A"] == [["0.30000000000000004", "0"], ["0.3", "12.99"]]
    for game in (source, {"table": table}):
        assert "NEARBY" in dict(events(address, "extreme", game))["answer"]["verdict"]


def test_names_are_text_in_svg(address):
    table = TABLE | {"title": "--><script>x</script>", "rows": ["</text><a>", "$\\frac$ -- &"]}
    drawn = [
        data for kind, data in events(address, "pictures", {"table": table}) if kind == "picture"
    ]
    assert len(drawn) == 5
    for picture in drawn:
        root = ElementTree.fromstring(base64.b64decode(picture["address"].partition(",")[2]))
        assert not {"script", "a"} & {each.tag.rpartition("}")[2] for each in root.iter()}


def test_runs_are_limited_and_a_page_that_leaves_frees_its_place(address):
    with ExitStack() as stack:
        for k in range(MOST_AT_ONCE):
            assert stack.enter_context(closing(send(address, f"/run/{k}", ENDLESS))).status == 200
        assert send(address, "/run/more", ENDLESS).status == 429
        assert send(address, "/review", TABLE).status == 200
    small = {"task": "pure", "game": {"table": TABLE}}
    until(lambda: b'"answer"' in send(address, "/run/small", small).read())


@pytest.mark.slow
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, getattr(signal, "SIGKILL", 9)])
def test_no_process_is_left_behind(ending):
    with served() as (server, address), closing(send(address, "/run/long", ENDLESS)) as lines:
        assert b"progress" in lines.readline()
        process = psutil.Process(server.pid)
        assert {each.laddr.ip for each in process.net_connections()} == {"127.0.0.1"}
        workers = process.children(recursive=True)
        assert workers
        server.send_signal(ending)
        assert server.wait(30) == (0 if ending == signal.SIGINT else -ending)
        until(lambda: all(map(has_ended, workers)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fate", "message"), [("kill", b"process has ended"), ("suspend", b"Stopped before the end")]
)
def test_a_dead_or_deaf_worker_is_reported_and_replaced(fate, message):
    with served() as (server, address):
        lines = send(address, "/run/long", ENDLESS)
        lines.readline()
        (worker,) = psutil.Process(server.pid).children()
        getattr(worker, fate)()
        send(address, "/stop/long", {})
        assert message in lines.read()
        assert "answer" in dict(events(address, "pure", {"table": TABLE}))
    assert has_ended(worker)


def test_a_port_in_use(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, err = cli("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert status == 2 and "is in use; choose another with --port" in err


def test_without_the_extra(cli, monkeypatch):
    monkeypatch.setattr("nashsweep.cli.serve.find_spec", lambda name: name != "uvicorn")
    status, _, err = cli("serve", "--no-browser")
    assert status == 2 and 'pip install ".[web]"' in err
