"""Every Nash equilibrium of a two-player game, exactly."""

from nashsweep import catalog, plot
from nashsweep.answers.cases import Case, Cases
from nashsweep.answers.commitment import Commitment, Stackelberg
from nashsweep.answers.correlated import Correlated, Disobedience
from nashsweep.answers.max_entropy import MaxEntropy
from nashsweep.answers.outcomes import D1Rejection, Outcomes, Rejection, TreeComponent, TreeSubset
from nashsweep.answers.play import Belief, Play
from nashsweep.answers.regimes import Regime, Regimes, VaryingEquilibrium
from nashsweep.answers.sets import Component
from nashsweep.answers.solution import Equilibrium, Solution
from nashsweep.answers.stored.cases import read_cases
from nashsweep.answers.stored.concepts import read_correlated, read_stackelberg
from nashsweep.answers.stored.outcomes import read_outcomes
from nashsweep.answers.stored.regimes import read_regimes
from nashsweep.answers.stored.solutions import read_solution, read_subsets
from nashsweep.answers.subsets import NashSubset, Subsets
from nashsweep.errors import InputError, NashsweepError, NashsweepWarning, UnsupportedError
from nashsweep.formats.reading import read, read_tree
from nashsweep.games.game import Game
from nashsweep.games.perturbation import Perturbation
from nashsweep.games.sequences import Behaviour
from nashsweep.games.subgame_gains import SubgameGain
from nashsweep.games.tree import Tree
from nashsweep.games.trembles import Tremble
from nashsweep.numerals.conditions import Condition
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.roots import Root
from nashsweep.present.writing import write
from nashsweep.questions.approximation import Approximation, approximate
from nashsweep.questions.behaviour import behaviour
from nashsweep.questions.best import best
from nashsweep.questions.check import Check, check
from nashsweep.questions.correlated import correlated
from nashsweep.questions.correlated_check import CorrelatedCheck
from nashsweep.questions.dominance import DominanceStep, Undominated, undominated
from nashsweep.questions.explain.degeneracy import Degeneracy, degeneracy
from nashsweep.questions.explain.path_graph import PathGraph, PathStep
from nashsweep.questions.explain.polyhedra import Polyhedron, Vertex, polyhedra
from nashsweep.questions.explain.trace import TraceRow
from nashsweep.questions.find_one import find_one
from nashsweep.questions.induction import InductionStep, backward_induction
from nashsweep.questions.info import Info, info
from nashsweep.questions.lemke_howson import lemke_howson_graph, lemke_howson_path
from nashsweep.questions.many import solve_many
from nashsweep.questions.max_entropy import max_entropy
from nashsweep.questions.outcomes import outcomes
from nashsweep.questions.reduction import Reduction, reduce_rank
from nashsweep.questions.refinements.assessment import Flaw
from nashsweep.questions.sequential_steps import sequential_steps
from nashsweep.questions.solve import equilibria, solve
from nashsweep.questions.stackelberg import stackelberg
from nashsweep.questions.subsets import subsets
from nashsweep.questions.trace import Trace, trace
from nashsweep.questions.tree_check import TreeCheck
from nashsweep.questions.trees import as_tree
from nashsweep.questions.vary import vary
from nashsweep.questions.verify import verify
from nashsweep.solving.certificates import Verdict

__version__ = "0.1.0"

__all__ = [
    "Approximation",
    "Behaviour",
    "Belief",
    "Case",
    "Cases",
    "Check",
    "Commitment",
    "Component",
    "Condition",
    "Correlated",
    "CorrelatedCheck",
    "D1Rejection",
    "Degeneracy",
    "Disobedience",
    "DominanceStep",
    "Equilibrium",
    "Flaw",
    "Formula",
    "Game",
    "InductionStep",
    "Info",
    "InputError",
    "MaxEntropy",
    "NashSubset",
    "NashsweepError",
    "NashsweepWarning",
    "Outcomes",
    "PathGraph",
    "PathStep",
    "Perturbation",
    "Play",
    "Polyhedron",
    "Reduction",
    "Regime",
    "Regimes",
    "Rejection",
    "Root",
    "Solution",
    "Stackelberg",
    "SubgameGain",
    "Subsets",
    "Trace",
    "TraceRow",
    "Tree",
    "TreeCheck",
    "TreeComponent",
    "TreeSubset",
    "Tremble",
    "Undominated",
    "UnsupportedError",
    "VaryingEquilibrium",
    "Verdict",
    "Vertex",
    "approximate",
    "as_tree",
    "backward_induction",
    "behaviour",
    "best",
    "catalog",
    "check",
    "correlated",
    "degeneracy",
    "equilibria",
    "find_one",
    "info",
    "lemke_howson_graph",
    "lemke_howson_path",
    "max_entropy",
    "outcomes",
    "plot",
    "polyhedra",
    "read",
    "read_cases",
    "read_correlated",
    "read_outcomes",
    "read_regimes",
    "read_solution",
    "read_stackelberg",
    "read_subsets",
    "read_tree",
    "reduce_rank",
    "sequential_steps",
    "solve",
    "solve_many",
    "stackelberg",
    "subsets",
    "trace",
    "undominated",
    "vary",
    "verify",
    "write",
]
