"""Compiled with numba: the cheapest route under given prizes for the sites."""
