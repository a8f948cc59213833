"""The default engine: ruin and recreate under annealing, with an archive of every valid plan that is not beaten."""

LONG_ROUTE = 35
"""With fewer stops to a route, moving whole stretches gains less than the steps that it takes the time of."""
