"""Pictures. Each function returns a Matplotlib figure, and needs the extra `plot`."""

from nashsweep.plot.cases import cases
from nashsweep.plot.equilibrium_set import equilibria
from nashsweep.plot.game_tree import tree
from nashsweep.plot.payoff_plane import payoffs
from nashsweep.plot.regimes import regimes
from nashsweep.plot.responses import polyhedra
from nashsweep.plot.sweep import objective, strategies

__all__ = [
    "cases",
    "equilibria",
    "objective",
    "payoffs",
    "polyhedra",
    "regimes",
    "strategies",
    "tree",
]
