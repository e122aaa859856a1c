"""From a game to what an engine finds in it: reductions, the plan and the run."""
