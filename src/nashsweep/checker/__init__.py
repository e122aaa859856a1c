"""Check that a certificate proves its list."""
