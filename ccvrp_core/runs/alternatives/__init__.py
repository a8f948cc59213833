"""An alternative is a named change to a request, with its solved run. Offers and what-ifs are both made of these."""
