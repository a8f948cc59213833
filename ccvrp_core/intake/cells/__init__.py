"""From one cell to a number, a time or a position."""
