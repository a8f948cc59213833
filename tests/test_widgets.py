from streamlit.testing.v1 import AppTest


def page():
    import streamlit as st

    from ccvrp_core.dashboard.parts import choose_from

    run, choices = st.session_state.get("run", "first"), st.session_state.setdefault("choices", [])
    choose_from("Plan", range(2), lambda k: f"{run} {k}", choices[-1] if choices else 0, choices.append)


def test_a_list_with_other_entries_is_another_widget_so_an_old_answer_cannot_reach_it():
    app = AppTest.from_function(page, default_timeout=60).run()
    old = app.selectbox[0].select(1).run().selectbox[0].id
    app.session_state["run"] = "second"
    new = app.run().selectbox[0]
    assert new.id != old and new.value == 1 and app.session_state["choices"] == [1]
