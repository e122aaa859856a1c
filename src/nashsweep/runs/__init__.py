"""Running an engine: progress, limits and time-outs."""
