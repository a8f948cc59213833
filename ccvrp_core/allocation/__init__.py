"""Allocation: who gets how much in a shortage. Each policy decides that with the help of the routing engine."""
