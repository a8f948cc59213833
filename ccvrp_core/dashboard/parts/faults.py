"""Nothing ever shows a traceback."""

import contextlib
import logging
from collections.abc import Iterator

import streamlit as st

from ...model.errors import InputError
from .localisation import say
from .widgets import plain


@contextlib.contextmanager
def guarded() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        st.error(plain(str(error)))
    except Exception as error:
        logging.getLogger(__name__).exception("A page failed")
        message = say(
            "This part of the page met a fault in Relief Router ({kind}). Your inputs and results are kept. Reload the "
            "page to go on.",
            kind=type(error).__name__,
        )
        st.error(message)
