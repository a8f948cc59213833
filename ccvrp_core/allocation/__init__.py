"""Allocation: who gets how much in a shortage.

Each policy is a subclass of `policy.Policy`. It sets what the sites want and what a unit is worth, and leaves the
routes to the engine in `search`. The range is a sweep over the policies, in `sweep`.
"""
