"""A proven lower bound on the least total wait."""
