import ast

from conftest import ROOT

import nashsweep

SOURCE = ROOT / "src" / "nashsweep"
# From the top. A part may import only from those after it.
LAYERS = """
    __main__ cli __init__ reports plot api formats catalog runs lowrank rank1 general engine
    certificate structure solution game foreign display exact limits errors
""".split()

RELEASED = """
    Approximation Check Component Degeneracy Equilibrium Game Info InputError NashSubset
    NashsweepError NashsweepWarning PathGraph PathStep Perturbation Polyhedron Reduction
    Solution Trace TraceRow UnsupportedError Verdict Vertex approximate catalog check degeneracy
    equilibria find_one info lemke_howson_graph lemke_howson_path plot polyhedra read
    read_solution reduce_rank solve solve_many trace verify write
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
            if package == "nashsweep":
                part = "__init__" if part == "__version__" else part
                assert LAYERS.index(part) >= LAYERS.index(own), f"{path.name} imports {name}"
                checked += 1
    assert checked > 300


def test_the_public_names():
    assert sorted(nashsweep.__all__) == sorted(RELEASED)
    assert all(hasattr(nashsweep, name) for name in RELEASED)
