"""The parametric simplex method for games of rank 0 and 1."""
