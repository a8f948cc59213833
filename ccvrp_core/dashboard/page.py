"""What every page begins and ends with."""

import logging
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from ..model.errors import InputError
from .parts import plain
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
    try:
        render(current())
    except InputError as error:
        st.error(plain(str(error)))
    except Exception as error:
        logging.getLogger(__name__).exception("A page failed")
        st.error(
            f"This part of the page met a fault in Relief Router ({type(error).__name__}). "
            "Your inputs and results are kept. Reload the page to go on."
        )
