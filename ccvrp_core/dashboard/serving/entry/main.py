"""Runs app.py from a folder with no pages/ beside it, so that a direct link to a page goes through the navigation."""

import runpy

from ccvrp_core.samples import APP_FOLDER

runpy.run_path(str(APP_FOLDER / "app.py"), run_name="__main__")
