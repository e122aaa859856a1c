"""The zero-sum game with parameters, on which the sweep and the low-rank engine both rest."""
