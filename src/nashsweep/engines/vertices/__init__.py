"""Any game, by the vertices of a best-response polytope."""
