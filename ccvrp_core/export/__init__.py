"""Plans as files. Every number in them comes from the evaluator."""
