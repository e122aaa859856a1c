"""Every Nash equilibrium of a two-player game, exactly."""

from nashsweep import catalog, plot
from nashsweep.api.approximation import Approximation, approximate
from nashsweep.api.behaviour import behaviour
from nashsweep.api.check import Check, check
from nashsweep.api.concepts import correlated, max_entropy, stackelberg
from nashsweep.api.correlated_check import CorrelatedCheck
from nashsweep.api.dominance import DominanceStep, Undominated, undominated
from nashsweep.api.explain import Trace, lemke_howson_graph, lemke_howson_path, trace
from nashsweep.api.induction import InductionStep, backward_induction
from nashsweep.api.info import Info, info
from nashsweep.api.many import solve_many
from nashsweep.api.outcomes import outcomes
from nashsweep.api.reduction import Reduction, reduce_rank
from nashsweep.api.solve import best, equilibria, find_one, solve, subsets
from nashsweep.api.tree_check import TreeCheck
from nashsweep.api.trees import as_tree
from nashsweep.api.vary import vary
from nashsweep.api.verify import verify
from nashsweep.api.writing import write
from nashsweep.errors import InputError, NashsweepError, NashsweepWarning, UnsupportedError
from nashsweep.explain.degeneracy import Degeneracy, degeneracy
from nashsweep.explain.path_graph import PathGraph, PathStep
from nashsweep.explain.polyhedra import Polyhedron, Vertex, polyhedra
from nashsweep.explain.trace import TraceRow
from nashsweep.formats.reading import read, read_tree
from nashsweep.model.commitment import Commitment, Stackelberg
from nashsweep.model.correlated import Correlated, Disobedience
from nashsweep.model.game import Game
from nashsweep.model.max_entropy import MaxEntropy
from nashsweep.model.outcomes import Outcomes, Rejection, TreeComponent, TreeSubset
from nashsweep.model.perturbation import Perturbation
from nashsweep.model.play import Belief, Play
from nashsweep.model.regimes import Regime, Regimes, VaryingEquilibrium
from nashsweep.model.sequences import Behaviour
from nashsweep.model.solution import Equilibrium, Solution
from nashsweep.model.subsets import Component, NashSubset, Subsets
from nashsweep.model.tree import Tree
from nashsweep.numerals.formula import Formula
from nashsweep.numerals.roots import Root
from nashsweep.results.certificates import Verdict
from nashsweep.results.concepts import read_correlated, read_stackelberg
from nashsweep.results.outcomes import read_outcomes
from nashsweep.results.regimes import read_regimes
from nashsweep.results.stored import read_solution, read_subsets
from nashsweep.structure.subgame_gains import SubgameGain

__version__ = "0.1.0"

__all__ = [
    "Approximation",
    "Behaviour",
    "Belief",
    "Check",
    "Commitment",
    "Component",
    "Correlated",
    "CorrelatedCheck",
    "Degeneracy",
    "Disobedience",
    "DominanceStep",
    "Equilibrium",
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
    "read_correlated",
    "read_outcomes",
    "read_regimes",
    "read_solution",
    "read_stackelberg",
    "read_subsets",
    "read_tree",
    "reduce_rank",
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
