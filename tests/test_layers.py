import ast
import subprocess
import sys

from conftest import ROOT

import nashsweep

SOURCE = ROOT / "src" / "nashsweep"
# From the top. A part may import only from those after it.
LAYERS = """
    __main__ cli web __init__ plot present questions solving answers formats catalog engines
    games numerals exact kernels checker
    files timing tuning errors messages
""".split()
# An answer prints itself through its document. The import is late.
UPWARD = {("shown.py", "nashsweep.present.showing.shown")}
ENGINES = {"sweep", "lowrank", "search", "vertices"}

RELEASED = """
    Approximation Check Component Degeneracy Equilibrium Game Info InputError NashSubset
    NashsweepError NashsweepWarning PathGraph PathStep Perturbation Polyhedron Reduction
    Solution Trace TraceRow UnsupportedError Verdict Vertex approximate catalog check degeneracy
    equilibria find_one info lemke_howson_graph lemke_howson_path plot polyhedra read
    read_solution reduce_rank solve solve_many trace verify write
    DominanceStep Subsets Undominated best read_subsets subsets undominated Behaviour behaviour
    Tree as_tree read_tree outcomes read_outcomes Outcomes Play TreeCheck TreeComponent TreeSubset
    Belief Tremble Flaw Rejection D1Rejection SubgameGain InductionStep backward_induction
    sequential_steps
    vary read_regimes Regime Regimes VaryingEquilibrium Formula Root
    Case Cases Condition read_cases
    correlated stackelberg max_entropy read_correlated read_stackelberg Correlated
    CorrelatedCheck Disobedience Commitment Stackelberg MaxEntropy
""".split()


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_point_down():
    checked = 0
    for path in SOURCE.rglob("*.py"):
        own = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        for name in imports(path):
            package, part, *_ = *name.split("."), ""
            if package == "nashsweep" and (path.name, name) not in UPWARD:
                part = "__init__" if part == "__version__" else part
                assert LAYERS.index(part) >= LAYERS.index(own), f"{path.name} imports {name}"
                checked += 1
    assert checked > 300


def test_no_engine_imports_another():
    checked = 0
    for path in (SOURCE / "engines").rglob("*.py"):
        others = ENGINES - {path.relative_to(SOURCE / "engines").parts[0]}
        for name in imports(path):
            if name.startswith("nashsweep.engines."):
                assert name.split(".")[2] not in others, f"{path} imports {name}"
                checked += 1
    assert checked > 20


def test_the_folders_of_the_tests_mirror_the_source():
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert folders and folders <= {path.name for path in SOURCE.iterdir()}


def test_the_public_names():
    assert sorted(nashsweep.__all__) == sorted(RELEASED)
    assert all(hasattr(nashsweep, name) for name in RELEASED)
    assert set(RELEASED) <= set(dir(nashsweep)) and not hasattr(nashsweep, "solver")


def test_editors_see_the_same_names():
    homes = {name: f"nashsweep.{module}" for name, module in nashsweep._MODULES.items()}
    seen = {name for name in imports(SOURCE / "__init__.py") if name.startswith("nashsweep.")}
    assert seen == {f"{homes.get(name, 'nashsweep')}.{name}" for name in RELEASED}


def test_a_small_game_imports_no_other_feature(tmp_path):
    (path := tmp_path / "game.csv").write_text("1,0\n0,2")
    code = "import atexit, sys, nashsweep.cli as c; atexit.register(lambda: print(*sys.modules))"
    arguments = "-c", f"{code}; c.main()", "solve", "--symmetric", path
    loaded = subprocess.check_output([sys.executable, *arguments], text=True).split()
    others = "plot", "catalog", "web", "questions.vary", "questions.outcomes", "engines.sequential"
    assert "nashsweep.questions.solve" in loaded
    assert not {f"nashsweep.{name}" for name in others} & set(loaded)
