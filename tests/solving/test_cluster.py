import logging
import socket
import subprocess
import sys
from itertools import islice
from math import inf

import pytest
from conftest import TRADE, posix_only, start

import nashsweep
from nashsweep import catalog
from nashsweep.solving.runs import scheduler

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.cluster

ENDLESS = catalog.von_stengel(19)
PATIENT = {"connect_seconds": 600, "join_seconds": 600, "silent_seconds": 600}


@pytest.fixture
def client(tune):
    """Of a cluster without workers. Those that a test adds are threads."""
    tune(ask_seconds=0.05, task_seconds=0.02, loading_seconds=inf, **PATIENT)
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None}
    quiet = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        distributed.LocalCluster(
            n_workers=0,
            threads_per_worker=1,
            processes=False,
            silence_logs=50,
            scheduler_kwargs=quiet,
            **local,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def staff(client, count):
    client.cluster.scale(count)
    client.wait_for_workers(count)


def drop_a_worker(client):
    """With all that it holds, as if it had died."""
    victim = next(iter(client.nthreads()))
    client.sync(client.cluster.scheduler.remove_worker, victim, stimulus_id="test")


def test_a_cluster_survives_the_loss_of_a_worker(cli, client):
    staff(client, 2)
    game = catalog.von_stengel(10)
    stream = nashsweep.equilibria(game, executor=client)
    found = list(islice(stream, 100))
    drop_a_worker(client)
    assert [*found, *stream] == list(nashsweep.equilibria(game))
    address = client.cluster.scheduler_address
    assert cli("solve", TRADE, "--scheduler", address)[:2] == cli("solve", TRADE)[:2]
    assert len(nashsweep.solve_many([TRADE], executor=client)[0]) == 5
    tied = catalog.minimum_effort(12)
    assert list(nashsweep.subsets(tied, executor=client)) == list(nashsweep.subsets(tied))
    tree = catalog.trees.spence(3, 4, 5)
    shared, alone = (nashsweep.outcomes(tree, executor=each) for each in (client, None))
    assert shared.complete and [s.play for s in shared] == [s.play for s in alone]


@pytest.fixture
def when_told(tune, monkeypatch):
    """Have something happen as soon as the user is told that there are no workers."""

    def arrange(act):
        def heard(record):
            if "no workers" in record.getMessage():
                act()
            return True

        tune(quiet_seconds=0)
        monkeypatch.setattr(logging.getLogger("nashsweep"), "filters", [heard])

    return arrange


def test_the_last_worker_dies(client, tune, when_told, caplog):
    staff(client, 1)
    stream = nashsweep.equilibria(ENDLESS, executor=client)
    next(stream)
    when_told(lambda: tune(join_seconds=0.1))
    drop_a_worker(client)
    with pytest.raises(nashsweep.NashsweepError, match=r"no workers, and none joined in 0\.1 s"):
        list(stream)
    assert "waiting up to 600 s" in caplog.text
    assert all("no workers" in str(r) for r in nashsweep.solve_many([TRADE] * 9, executor=client))


def test_a_time_limit_holds_without_workers(cli, client, tune, when_told):
    tune(clock=lambda: 0)
    when_told(lambda: tune(clock=lambda: 2))
    address = client.cluster.scheduler_address
    status, _, err = cli("solve", TRADE, "--scheduler", address, "--timeout", 1)
    assert status == 3 and "time limit" in err


def test_workers_that_join_later_get_tasks(client, monkeypatch, when_told):
    in_flight, advance = [0], scheduler.Scheduler.advance

    def counted(self, patience):
        advance(self, patience)
        in_flight.append(len(self._running))

    monkeypatch.setattr(scheduler.Scheduler, "advance", counted)
    when_told(lambda: staff(client, 4))
    for _ in islice(nashsweep.equilibria(ENDLESS, executor=client), 50_000):
        if max(in_flight) >= 8:
            break
    assert max(in_flight) == 8


SCHEDULER = """
import distributed, sys
from math import inf
with distributed.LocalCluster(
    n_workers=1, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None,
    scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
) as cluster:
    print(cluster.scheduler_address, flush=True)
    sys.stdin.read()
"""


@posix_only
def test_the_scheduler_dies(cli):
    cli("generate", "von-stengel", 19, "-o", "game.nfg")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", SCHEDULER], **pipes) as scheduler:
        address = scheduler.stdout.readline().strip()
        command = "solve", "game.nfg", "--format", "gambit", "--scheduler", address
        with start(*command, tuning={"connect_seconds": 600}) as process:
            assert process.stdout.readline()
            scheduler.kill()
            _, err = process.communicate(timeout=60)
    assert process.returncode == 2
    assert err.count("\n") == 1 and f"scheduler at {address} is lost" in err


def test_an_unreachable_scheduler(cli, tune):
    tune(connect_seconds=0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # bound but not listening, so nobody else can be there
        status, _, err = cli("solve", TRADE, "--scheduler", f"127.0.0.1:{ours.getsockname()[1]}")
    assert status == 2 and "cannot reach a Dask scheduler" in err
