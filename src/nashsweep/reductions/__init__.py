"""Games that stand in for the given one, and the way back from their equilibria."""
