"""Marking on a map what the commander knows of the roads, and the list of what is marked."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from ...language import joined, msg, plural
from ...model.errors import InputError
from ...model.sites import Point
from ...model.travel import Closure, Effect, RoadMap
from ...present.scene import Scene
from ..parts import bound, choose_from, drop_down, kept, number_field, plain, say
from ..state import Marking, TravelForm, Workspace

_EFFECTS = {
    Effect.CLOSED: msg("Close", meaning="close a road"),
    Effect.LIGHT: msg("Light vehicles only"),
    Effect.SLOW: msg("Slow down"),
    Effect.OPEN: msg("Open a barrier"),
}
_SHAPES = {"point": msg("A point"), "line": msg("A line"), "area": msg("An area")}
_LISTED_AS = {
    "point": (msg("Closed point"), msg("Opened point"), msg("point", meaning="shape on a map")),
    "line": (msg("Closed line"), msg("Opened line"), msg("line", meaning="shape on a map")),
    "area": (msg("Closed area"), msg("Opened area"), msg("area", meaning="shape on a map")),
    "": (msg("Closed with no place"), msg("Opened with no place"), msg("with no place")),
}
"""What each shape is called when it is closed, when it is opened, and after a limit."""
_LEAST_POINTS = {"line": 2, "area": 3}
_MOST_LISTED = 12


def switch(workspace: Workspace, where: str, then: Callable[[], None] = lambda: None) -> bool:
    """Only one of the page's maps is marked at a time."""
    marking = workspace.marking

    def switched(on: bool) -> None:
        marking.where, marking.points = where if on else None, []
        if on:
            then()

    st.toggle(say("Close roads by clicking"), **kept(f"marking-{where}", marking.where == where, switched))
    return marking.where == where


def tools(workspace: Workspace, roads: RoadMap) -> dict[str, Any]:
    """Shows the choices, and returns the arguments that make a map take the clicks."""
    marking, travel = workspace.marking, workspace.travel
    with st.container(horizontal=True, vertical_alignment="bottom"):
        drop_down(msg("What to do"), _EFFECTS, width=190, **bound(marking, "effect"))
        label = msg("Mark", meaning="label: the shape to mark on the map")
        drop_down(label, _SHAPES, width=130, **bound(marking, "shape"))
        if marking.effect == Effect.LIGHT:
            _limit(marking, "most_t", msg("Up to, t", meaning="label: weight in tonnes"), 0.1, 500.0)
        if marking.effect == Effect.SLOW:
            _limit(marking, "most_kmh", msg("At most, km/h"), 0.5, 200.0)
        if marking.shape != "point":
            is_whole = len(marking.points) >= _LEAST_POINTS[marking.shape]
            st.button(
                say("Finish the line") if marking.shape == "line" else say("Finish the area"),
                type="primary",
                disabled=not is_whole,
                on_click=_finish,
                args=(marking, travel),
            )
            st.button(say("Undo a click"), disabled=not marking.points, on_click=marking.undo)
    st.caption(_hint(marking))
    return {"on_click": functools.partial(_clicked, marking, travel, roads), "snaps": marking.shape == "point"}


def _limit(marking: Marking, name: str, label: str, least: float, most: float) -> None:
    """Show the field for a closure's limit. Left blank, it keeps its value."""

    def change(value: float | None) -> None:
        setattr(marking, name, value or getattr(marking, name))

    number_field(label, f"marking-{name}", getattr(marking, name), change, least, most, width=130)


def marked(scene: Scene, workspace: Workspace, where: str) -> Scene:
    """Return the scene with the page's closures, and with the clicks so far of one that is being drawn."""
    marking, closures = workspace.marking, list(workspace.travel.closures)
    if marking.where == where and marking.shape != "point" and marking.points:
        closures += [marking.closure(msg("being drawn"), "point", (point,)) for point in marking.points]
        closures.append(marking.closure(msg("being drawn"), "line", tuple(marking.points)))
    return replace(scene, closures=closures)


def _hint(marking: Marking) -> str:
    if marking.effect == Effect.OPEN:
        return say("Barriers are the small black squares; zoom in to see them.")
    return {
        "point": say("Click on a road. Both directions are marked, on a divided road too."),
        "line": say("Click across a road, or along it at each bend. What the line touches is marked."),
        "area": say("Click each corner. Every road inside is marked."),
    }[marking.shape]


def _clicked(marking: Marking, travel: TravelForm, roads: RoadMap, point: Point) -> None:
    if marking.shape != "point":
        marking.points.append(point)
    elif spot := roads.nearest(point):
        _keep(marking, travel, (spot,))
    else:
        st.toast(say("There is no road there. Zoom in and click on the road itself."))


def _finish(marking: Marking, travel: TravelForm) -> None:
    if len(marking.points) >= _LEAST_POINTS.get(marking.shape, 1):
        _keep(marking, travel, tuple(marking.points))
    marking.points = []


def _keep(marking: Marking, travel: TravelForm, line: tuple[Point, ...]) -> None:
    position = f"{line[0][1]:.5f}, {line[0][0]:.5f}"
    if marking.shape != "point":
        name = msg("Roads at {position}", position=position)
    elif marking.effect == Effect.OPEN:
        name = msg("Barrier at {position}", position=position)
    else:
        name = msg("Road at {position}", position=position)
    try:
        travel.close(marking.closure(name, marking.shape, line))
    except InputError as error:
        st.toast(plain(str(error)))


def _in_words(closure: Closure) -> str:
    closed, opened, shape = _LISTED_AS[closure.kind if closure.lines else ""]
    what = {Effect.CLOSED: closed, Effect.OPEN: opened}.get(closure.effect) or joined(", ", [closure.label, shape])
    return joined(": ", [what, closure.name])


def list_closures(travel: TravelForm) -> None:
    if not (travel.closures and travel.road_file):
        return
    with st.container(border=True, gap="xsmall"):
        for k, closure in list(enumerate(travel.closures))[-_MOST_LISTED:]:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.markdown(plain(_in_words(closure)), width="stretch")
                st.button(
                    say("Reopen") if closure.effect == Effect.CLOSED else say("Remove"),
                    key=f"reopen-{k}",
                    on_click=travel.reopen,
                    args=(closure,),
                )
        if len(earlier := travel.closures[:-_MOST_LISTED]):
            _reopen_one_of(travel, earlier)
        if len(travel.closures) > 1:
            st.button(say("Reopen all"), on_click=travel.reopen, args=travel.closures)


def _reopen_one_of(travel: TravelForm, earlier: Sequence[Closure]) -> None:
    by_number = dict(enumerate(earlier, 1))
    choose_from(
        plural("Reopen {count} earlier closure", "Reopen one of {count} earlier closures", len(earlier)),
        list(by_number),
        lambda number: msg("{number}. {name}", number=number, name=by_number[number].name),
        None,
        lambda number: travel.reopen(by_number.get(number)),
        placeholder=msg("Choose one"),
    )
