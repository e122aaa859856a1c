"""Games, equilibria and solutions: immutable values."""
