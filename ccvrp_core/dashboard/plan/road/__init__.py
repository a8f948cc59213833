"""The plan on the road: issuing it, its papers, and replanning."""

from . import calls, issuing, papers, replanning

__all__ = ["calls", "issuing", "papers", "replanning"]
