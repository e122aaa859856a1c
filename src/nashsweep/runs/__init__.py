"""Running an engine: limits, progress, checkpoints and workers."""
