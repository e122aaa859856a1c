"""How the equilibria arise."""
