"""The plan: the answer, the map, the chart and the tables."""

from . import results
