"""The compiled loops of the road router."""
