"""The plan on the road: issuing it, its papers, and replanning."""

from . import papers, replanning

__all__ = ["papers", "replanning"]
