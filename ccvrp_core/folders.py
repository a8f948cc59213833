"""Where the user's runs and maps are kept."""

import os
from pathlib import Path

import platformdirs

DATA_VARIABLE = "CCVRP_DATA_DIR"


def data_folder() -> Path:
    """It may not exist yet: whoever writes to it makes it."""
    return Path(os.environ.get(DATA_VARIABLE) or platformdirs.user_data_dir("relief-router", appauthor=False))
