import os

# Before NumPy loads. On a busy machine, BLAS threads that wait for each other slow everything.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import functools
import gc
import itertools
import json
import subprocess
import sys
from contextlib import ExitStack
from math import inf
from pathlib import Path
from typing import NamedTuple

import oracle
import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from numba.core.dispatcher import Dispatcher

import nashsweep
from nashsweep.cli import main
from nashsweep.kernels import cache
from nashsweep.tuning import tuned

cache.compiles_here = True  # so that a test of a kernel never goes on without it


def one_process_at_a_time(compile):
    """A second process that needs a kernel waits, and then finds it in the cache."""
    lock_at = functools.cache(FileLock)  # one kernel compiles another under the same lock

    def locked(kernel, signature):
        if not kernel.py_func.__module__.startswith("nashsweep."):
            return compile(kernel, signature)
        name = kernel.py_func.__module__.rpartition(".")[2]
        with lock_at(cache.folder() / f"{name}.lock"):
            return compile(kernel, signature)

    return locked


if Dispatcher.compile.__name__ != "locked":  # tests import this file a second time
    Dispatcher.compile = one_process_at_a_time(Dispatcher.compile)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

pytest_plugins = ["browsing"]

ROOT = Path(__file__).parent.parent
TRADE = ROOT / "examples" / "trade.nfg"
SAMPLES = ROOT / "tests" / "samples"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


def start(*arguments, tuning=None, **options):
    """The command as a process of its own, with these values of `nashsweep.tuning`."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    imports = "from nashsweep import cli, tuning"
    program = ["-c", f"{imports}\nwith tuning.tuned(**{tuning}): cli.main()"]
    command = [sys.executable, *(program if tuning else ["-m", "nashsweep"]), *map(str, arguments)]
    return subprocess.Popen(command, **pipes | options)


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


# These tests go first, so that one process has work while another compiles.
WITHOUT_THE_SEARCH_KERNEL = {"exact", "formats", "numerals", "present"}


def needs_the_search_kernel(item):
    return item.path.parent.name not in WITHOUT_THE_SEARCH_KERNEL


def pytest_collection_modifyitems(items):
    items.sort(key=needs_the_search_kernel)
    gc.freeze()  # or each collection of garbage walks through all that has been imported


def pytest_runtest_setup(item):
    if needs_the_search_kernel(item):
        compile_the_search_kernel()


@functools.cache
def compile_the_search_kernel():
    """Before a test starts a process, which would otherwise compile it again or go on without."""
    nashsweep.best(nashsweep.catalog.minimum_effort(11), weights=(1, -1), method="search")


@pytest.fixture(scope="session", autouse=True)
def shared_answers(tmp_path_factory):
    """A folder for all the processes of this test run, and no later one."""
    own = tmp_path_factory.getbasetemp()
    oracle.shared = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "shared"
    oracle.shared.mkdir(exist_ok=True)


@pytest.fixture
def tune():
    """Set values of `nashsweep.tuning` for the rest of a test."""
    with ExitStack() as stack:
        yield lambda **values: stack.enter_context(tuned(**values))


@pytest.fixture
def ticking(tune):
    """A clock that moves only when it is read, by a hundredth of a second."""
    ticks = itertools.count()
    tune(clock=(clock := lambda: next(ticks) / 100), most_threads=1)  # waiting would read it too
    return clock


@pytest.fixture(params=["exact", "kernel", "tiny steps"])
def search_path(request, tune, no_presolve):
    """Send small games down each of the paths that the search has."""
    if request.param == "exact":
        tune(limb_cells=0)
    else:
        tune(small_search=0)
    if request.param == "tiny steps":
        tune(step_work=500, stack_bytes=0)


@pytest.fixture
def no_presolve(tune):
    """So that the engines meet every tie themselves."""
    tune(presolve=False)


@pytest.fixture(params=["stored", "compiled", "solved", "guided"])
def sweep_path(request, tune, no_presolve):
    """Send small games down each of the paths that the sweep has for games of any size."""
    tune(loading_seconds=0 if request.param == "compiled" else inf)
    if request.param == "compiled":
        tune(stretches_before_kernel=0, segments_in_a_batch=3)
    if request.param == "solved":
        tune(stored_cells=0)
    if request.param == "guided":
        tune(guided_cells=0)


@pytest.fixture
def read(tmp_path):
    """Read a game from text or bytes, in files whose names say nothing."""

    def read_contents(*contents, **options):
        paths = [tmp_path / name for name in ("game", "other")[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return nashsweep.read(*paths, **options)

    return read_contents


def added_point(data, weights):
    """Its number in the certificate. Strategies count from 1."""
    record = {"support": list(weights), "weights": list(map(str, weights.values()))}
    data["points"].append(record | {"denominator": str(sum(weights.values()))})
    return len(data["points"])


@pytest.fixture
def certified(tmp_path):
    """A game's certificate as data, and a function that verifies such data."""
    path = tmp_path / "proof.json"

    def certify(game, solver=nashsweep.solve, **options):
        def verdict(data, against=game):
            path.write_text(json.dumps(data))
            return nashsweep.verify(against, path)

        path.unlink(missing_ok=True)
        solver(game, certificate=path, **options)
        return json.loads(path.read_text()), verdict

    return certify
