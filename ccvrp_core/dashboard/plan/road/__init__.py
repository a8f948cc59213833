"""The plan on its way to the road: issuing it, its papers, and whom to call."""

from . import calls, issuing, paper_buttons
