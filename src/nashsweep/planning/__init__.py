"""From a game to an engine whose answers are that game's."""
