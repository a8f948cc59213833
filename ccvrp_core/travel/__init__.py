"""Providers of travel times. Each turns a list of sites into a `Travel`."""
