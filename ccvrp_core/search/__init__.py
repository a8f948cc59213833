"""The default engine: ruin and recreate under annealing, with an archive of every valid plan that is not beaten."""
