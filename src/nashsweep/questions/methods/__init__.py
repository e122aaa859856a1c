"""The mathematics that only one question needs."""
