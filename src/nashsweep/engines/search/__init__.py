"""Any game: probe and branch on which strategies are played, with a deviation for each fact."""
