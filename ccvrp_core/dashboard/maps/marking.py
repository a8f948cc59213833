"""Marking on a map what the commander knows of the roads, and the list of what is marked."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from ...model.errors import InputError
from ...model.sites import Point
from ...model.travel import Closure, Effect, RoadMap
from ...present.scene import Scene
from ..parts import bound, kept, plain
from ..state import Marking, TravelForm, Workspace

_EFFECTS = {
    Effect.CLOSED: "Close",
    Effect.LIGHT: "Light vehicles only",
    Effect.SLOW: "Slow down",
    Effect.OPEN: "Open a barrier",
}
_SHAPES = {"point": "A point", "line": "A line", "area": "An area"}
_LEAST_POINTS = {"line": 2, "area": 3}
_MOST_LISTED = 12


def switch(workspace: Workspace, where: str, then: Callable[[], None] = lambda: None) -> bool:
    """Only one of the page's maps is marked at a time."""
    marking = workspace.marking

    def switched(on: bool) -> None:
        marking.where, marking.points = where if on else None, []
        if on:
            then()

    st.toggle("Close roads by clicking", **kept(f"marking-{where}", marking.where == where, switched))
    return marking.where == where


def tools(workspace: Workspace, roads: RoadMap) -> dict[str, Any]:
    """Shows the choices, and returns the arguments that make a map take the clicks."""
    marking, travel = workspace.marking, workspace.travel
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("What to do", _EFFECTS, format_func=_EFFECTS.__getitem__, width=190, **bound(marking, "effect"))
        st.selectbox("Mark", _SHAPES, format_func=_SHAPES.__getitem__, width=130, **bound(marking, "shape"))
        if marking.effect == Effect.LIGHT:
            st.number_input("Up to, t", 0.1, 500.0, step=0.5, format="%g", width=130, **bound(marking, "most_t"))
        if marking.effect == Effect.SLOW:
            st.number_input("At most, km/h", 0.5, 200.0, step=5.0, format="%g", width=130, **bound(marking, "most_kmh"))
        if marking.shape != "point":
            is_whole = len(marking.points) >= _LEAST_POINTS[marking.shape]
            st.button(
                f"Finish the {marking.shape}",
                type="primary",
                disabled=not is_whole,
                on_click=_finish,
                args=(marking, travel),
            )
            st.button("Undo a click", disabled=not marking.points, on_click=marking.undo)
    st.caption(_hint(marking))
    return {"on_click": functools.partial(_clicked, marking, travel, roads), "snaps": marking.shape == "point"}


def marked(scene: Scene, workspace: Workspace, where: str) -> Scene:
    """With the page's closures, and the clicks so far of one that is being drawn."""
    marking, closures = workspace.marking, list(workspace.travel.closures)
    if marking.where == where and marking.shape != "point" and marking.points:
        closures += [marking.closure("being drawn", "point", (point,)) for point in marking.points]
        closures.append(marking.closure("being drawn", "line", tuple(marking.points)))
    return replace(scene, closures=closures)


def _hint(marking: Marking) -> str:
    if marking.effect == Effect.OPEN:
        return "Barriers are the small black squares; zoom in to see them."
    return {
        "point": "Click on a road.",
        "line": "Click across a road, or along it at each bend. What the line touches is marked.",
        "area": "Click each corner. Every road inside is marked.",
    }[marking.shape]


def _clicked(marking: Marking, travel: TravelForm, roads: RoadMap, point: Point) -> None:
    if marking.shape != "point":
        marking.points.append(point)
    elif spot := roads.nearest(point):
        _keep(marking, travel, "Barrier" if marking.effect == Effect.OPEN else "Road", (spot,))
    else:
        st.toast("There is no road there. Zoom in and click on the road itself.")


def _finish(marking: Marking, travel: TravelForm) -> None:
    if len(marking.points) >= _LEAST_POINTS.get(marking.shape, 1):
        _keep(marking, travel, "Roads", tuple(marking.points))
    marking.points = []


def _keep(marking: Marking, travel: TravelForm, what: str, line: tuple[Point, ...]) -> None:
    try:
        travel.close(marking.closure(f"{what} at {line[0][1]:.5f}, {line[0][0]:.5f}", marking.shape, line))
    except InputError as error:
        st.toast(plain(str(error)))


def _in_words(closure: Closure) -> str:
    what, _, name = closure.title.partition(": ")
    return f"{what}{',' if closure.limit else ''} {closure.kind if closure.lines else 'with no place'}: {name}"


def list_closures(travel: TravelForm) -> None:
    if not (travel.closures and travel.road_file):
        return
    with st.container(border=True, gap="xsmall"):
        for k, closure in list(enumerate(travel.closures))[-_MOST_LISTED:]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(plain(_in_words(closure)), width="stretch")
                st.button(
                    "Reopen" if closure.effect == Effect.CLOSED else "Remove",
                    key=f"reopen-{k}",
                    on_click=travel.reopen,
                    args=(closure,),
                )
        if len(earlier := travel.closures[:-_MOST_LISTED]):
            names = {f"{k + 1}. {closure.name}": closure for k, closure in enumerate(earlier)}
            key = f"reopen-earlier-{len(earlier)}"
            label = f"Reopen one of {len(earlier):,} earlier closures"
            st.selectbox(label, names, None, key=key, on_change=lambda: travel.reopen(names.get(st.session_state[key])))
        if len(travel.closures) > 1:
            st.button("Reopen all", on_click=travel.reopen, args=travel.closures)
