"""The problem, its plans and the evaluator that turns routes into numbers. Imports no sibling package."""
