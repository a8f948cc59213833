"""Users' files: bytes, then a table, then columns, then sites, with every problem found on the way."""
