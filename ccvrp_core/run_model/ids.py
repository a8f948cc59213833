"""The ids of runs, operations and ledger entries."""

import secrets


def new_id() -> str:
    return secrets.token_hex(8)
