"""Errors, sorted by what the user can do about them."""


class InputError(ValueError):
    """A file or setting must be mended. The message names the place and the remedy."""


class NoPlanError(Exception):
    """Nothing can be served. The message gives the reasons and what would help."""


class StoppedError(Exception):
    """The user pressed Stop before there was anything to keep."""
