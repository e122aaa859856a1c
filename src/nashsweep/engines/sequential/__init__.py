"""Sequential equilibria of a tree, by linear programs on levels of trembles."""
