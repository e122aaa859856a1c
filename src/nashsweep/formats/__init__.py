"""Games as files: reading them in any format, and writing them."""
