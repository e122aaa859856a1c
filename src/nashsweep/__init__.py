"""Every Nash equilibrium of a two-player game, exactly."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# Each is imported at its first use, so that a small game waits only for what it needs.
_NAMES = {
    "answers.cases": "Case Cases",
    "answers.commitment": "Commitment Stackelberg",
    "answers.correlated": "Correlated Disobedience",
    "answers.max_entropy": "MaxEntropy",
    "answers.outcomes": "D1Rejection Outcomes Rejection TreeComponent TreeSubset",
    "answers.play": "Belief Play",
    "answers.regimes": "Regime Regimes VaryingEquilibrium",
    "answers.sets": "Component",
    "answers.solution": "Equilibrium Solution",
    "answers.stored.cases": "read_cases",
    "answers.stored.concepts": "read_correlated read_stackelberg",
    "answers.stored.outcomes": "read_outcomes",
    "answers.stored.regimes": "read_regimes",
    "answers.stored.solutions": "read_solution read_subsets",
    "answers.subsets": "NashSubset Subsets",
    "errors": "InputError NashsweepError NashsweepWarning UnsupportedError",
    "formats.reading": "read read_tree",
    "games.game": "Game",
    "games.perturbation": "Perturbation",
    "games.sequences": "Behaviour",
    "games.subgame_gains": "SubgameGain",
    "games.tree": "Tree",
    "games.trembles": "Tremble",
    "numerals.conditions": "Condition",
    "numerals.formula": "Formula",
    "numerals.roots": "Root",
    "present.writing": "write",
    "questions.approximation": "Approximation approximate",
    "questions.behaviour": "behaviour",
    "questions.best": "best",
    "questions.check": "Check check",
    "questions.correlated": "correlated",
    "questions.correlated_check": "CorrelatedCheck",
    "questions.dominance": "DominanceStep Undominated undominated",
    "questions.explain.degeneracy": "Degeneracy degeneracy",
    "questions.explain.path_graph": "PathGraph PathStep",
    "questions.explain.polyhedra": "Polyhedron Vertex polyhedra",
    "questions.explain.trace": "TraceRow",
    "questions.find_one": "find_one",
    "questions.induction": "InductionStep backward_induction",
    "questions.info": "Info info",
    "questions.lemke_howson": "lemke_howson_graph lemke_howson_path",
    "questions.many": "solve_many",
    "questions.max_entropy": "max_entropy",
    "questions.outcomes": "outcomes",
    "questions.reduction": "Reduction reduce_rank",
    "questions.refinements.assessment": "Flaw",
    "questions.sequential_steps": "sequential_steps",
    "questions.solve": "equilibria solve",
    "questions.stackelberg": "stackelberg",
    "questions.subsets": "subsets",
    "questions.trace": "Trace trace",
    "questions.tree_check": "TreeCheck",
    "questions.trees": "as_tree",
    "questions.vary": "vary",
    "questions.verify": "verify",
    "solving.certificates": "Verdict",
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}

if TYPE_CHECKING:  # the same, for editors and type checkers
    from nashsweep import catalog as catalog
    from nashsweep import plot as plot
    from nashsweep.answers.cases import Case as Case
    from nashsweep.answers.cases import Cases as Cases
    from nashsweep.answers.commitment import Commitment as Commitment
    from nashsweep.answers.commitment import Stackelberg as Stackelberg
    from nashsweep.answers.correlated import Correlated as Correlated
    from nashsweep.answers.correlated import Disobedience as Disobedience
    from nashsweep.answers.max_entropy import MaxEntropy as MaxEntropy
    from nashsweep.answers.outcomes import D1Rejection as D1Rejection
    from nashsweep.answers.outcomes import Outcomes as Outcomes
    from nashsweep.answers.outcomes import Rejection as Rejection
    from nashsweep.answers.outcomes import TreeComponent as TreeComponent
    from nashsweep.answers.outcomes import TreeSubset as TreeSubset
    from nashsweep.answers.play import Belief as Belief
    from nashsweep.answers.play import Play as Play
    from nashsweep.answers.regimes import Regime as Regime
    from nashsweep.answers.regimes import Regimes as Regimes
    from nashsweep.answers.regimes import VaryingEquilibrium as VaryingEquilibrium
    from nashsweep.answers.sets import Component as Component
    from nashsweep.answers.solution import Equilibrium as Equilibrium
    from nashsweep.answers.solution import Solution as Solution
    from nashsweep.answers.stored.cases import read_cases as read_cases
    from nashsweep.answers.stored.concepts import read_correlated as read_correlated
    from nashsweep.answers.stored.concepts import read_stackelberg as read_stackelberg
    from nashsweep.answers.stored.outcomes import read_outcomes as read_outcomes
    from nashsweep.answers.stored.regimes import read_regimes as read_regimes
    from nashsweep.answers.stored.solutions import read_solution as read_solution
    from nashsweep.answers.stored.solutions import read_subsets as read_subsets
    from nashsweep.answers.subsets import NashSubset as NashSubset
    from nashsweep.answers.subsets import Subsets as Subsets
    from nashsweep.errors import InputError as InputError
    from nashsweep.errors import NashsweepError as NashsweepError
    from nashsweep.errors import NashsweepWarning as NashsweepWarning
    from nashsweep.errors import UnsupportedError as UnsupportedError
    from nashsweep.formats.reading import read as read
    from nashsweep.formats.reading import read_tree as read_tree
    from nashsweep.games.game import Game as Game
    from nashsweep.games.perturbation import Perturbation as Perturbation
    from nashsweep.games.sequences import Behaviour as Behaviour
    from nashsweep.games.subgame_gains import SubgameGain as SubgameGain
    from nashsweep.games.tree import Tree as Tree
    from nashsweep.games.trembles import Tremble as Tremble
    from nashsweep.numerals.conditions import Condition as Condition
    from nashsweep.numerals.formula import Formula as Formula
    from nashsweep.numerals.roots import Root as Root
    from nashsweep.present.writing import write as write
    from nashsweep.questions.approximation import Approximation as Approximation
    from nashsweep.questions.approximation import approximate as approximate
    from nashsweep.questions.behaviour import behaviour as behaviour
    from nashsweep.questions.best import best as best
    from nashsweep.questions.check import Check as Check
    from nashsweep.questions.check import check as check
    from nashsweep.questions.correlated import correlated as correlated
    from nashsweep.questions.correlated_check import CorrelatedCheck as CorrelatedCheck
    from nashsweep.questions.dominance import DominanceStep as DominanceStep
    from nashsweep.questions.dominance import Undominated as Undominated
    from nashsweep.questions.dominance import undominated as undominated
    from nashsweep.questions.explain.degeneracy import Degeneracy as Degeneracy
    from nashsweep.questions.explain.degeneracy import degeneracy as degeneracy
    from nashsweep.questions.explain.path_graph import PathGraph as PathGraph
    from nashsweep.questions.explain.path_graph import PathStep as PathStep
    from nashsweep.questions.explain.polyhedra import Polyhedron as Polyhedron
    from nashsweep.questions.explain.polyhedra import Vertex as Vertex
    from nashsweep.questions.explain.polyhedra import polyhedra as polyhedra
    from nashsweep.questions.explain.trace import TraceRow as TraceRow
    from nashsweep.questions.find_one import find_one as find_one
    from nashsweep.questions.induction import InductionStep as InductionStep
    from nashsweep.questions.induction import backward_induction as backward_induction
    from nashsweep.questions.info import Info as Info
    from nashsweep.questions.info import info as info
    from nashsweep.questions.lemke_howson import lemke_howson_graph as lemke_howson_graph
    from nashsweep.questions.lemke_howson import lemke_howson_path as lemke_howson_path
    from nashsweep.questions.many import solve_many as solve_many
    from nashsweep.questions.max_entropy import max_entropy as max_entropy
    from nashsweep.questions.outcomes import outcomes as outcomes
    from nashsweep.questions.reduction import Reduction as Reduction
    from nashsweep.questions.reduction import reduce_rank as reduce_rank
    from nashsweep.questions.refinements.assessment import Flaw as Flaw
    from nashsweep.questions.sequential_steps import sequential_steps as sequential_steps
    from nashsweep.questions.solve import equilibria as equilibria
    from nashsweep.questions.solve import solve as solve
    from nashsweep.questions.stackelberg import stackelberg as stackelberg
    from nashsweep.questions.subsets import subsets as subsets
    from nashsweep.questions.trace import Trace as Trace
    from nashsweep.questions.trace import trace as trace
    from nashsweep.questions.tree_check import TreeCheck as TreeCheck
    from nashsweep.questions.trees import as_tree as as_tree
    from nashsweep.questions.vary import vary as vary
    from nashsweep.questions.verify import verify as verify
    from nashsweep.solving.certificates import Verdict as Verdict
else:
    __all__ = sorted([*_MODULES, "catalog", "plot"])

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'nashsweep' has no attribute {name!r}")
        module = import_module(f"nashsweep.{_MODULES.get(name, name)}")
        return globals().setdefault(name, getattr(module, name) if name in _MODULES else module)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
