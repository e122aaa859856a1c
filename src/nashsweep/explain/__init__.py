"""How equilibria arise: the paper's trace, polyhedra, the graph of paths, and degeneracy."""
