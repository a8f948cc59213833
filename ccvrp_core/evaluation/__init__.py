"""The evaluator and what follows from it: steps, figures, stock, violations, bounds and why a site goes short."""
