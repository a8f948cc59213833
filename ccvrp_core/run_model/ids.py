"""The ids of runs, operations and ledger entries."""

import secrets
from typing import Annotated

Id = Annotated[str, "hexadecimal"]
"""It goes into addresses and file names, so a stored one with any other character is refused."""


def new_id() -> Id:
    return secrets.token_hex(8)
