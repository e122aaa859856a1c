"""The public functions, which join the engines, the runs and the formats."""
