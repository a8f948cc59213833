"""Words, tables and drawings of a plan that the page and the exports share, so that both say the same."""
