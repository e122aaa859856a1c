"""The steps that several questions have in common."""
