"""What every page begins and ends with."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from .parts import guarded
from .serving import Launch, begin_warm_up, is_loopback
from .state import Workspace, current


def show(render: Callable[[Workspace], None]) -> None:
    st.set_page_config(page_title="Relief Router", page_icon="🚚", layout="wide")
    st.logo(Path(__file__).with_name("logo.svg").read_text(), size="large")
    st.html(Path(__file__).with_name("page.css"))
    if not Launch.guarded and not is_loopback(st.get_option("server.address")):
        st.error(
            "Started like this, anyone on the network could read your sites. To share, run `ccvrp --host 0.0.0.0`."
        )
        return
    begin_warm_up()  # `streamlit run` does not pass through our launcher.
    with guarded():
        render(current())
