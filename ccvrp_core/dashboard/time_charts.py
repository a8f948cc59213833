"""Each vehicle's timeline, and the share of the demand served over time."""

import plotly.graph_objects as go
import streamlit as st

from ..model.plan import Plan
from ..model.problem import Problem
from ..present import colours, text, timeline
from ..runs.run import Run
from . import charts
from .workspace import Workspace


def render(_: Workspace, run: Run) -> None:
    days = _timeline(run.problem, run.plan)
    charts.show_figure(days, "timeline")
    st.subheader("Share of the demand delivered")
    minutes, shares = zip(*timeline.share_served(run.problem, run.plan), strict=True)
    figure = charts.new_figure("", "", 260).update_yaxes(range=[0, 1.03], tickformat=".0%")
    tips = [f"{share:.0%} by {text.moment(run.problem, minute)}" for minute, share in zip(minutes, shares, strict=True)]
    line = {"shape": "hv", "color": colours.ACCENT}
    figure.add_scatter(x=minutes, y=shares, mode="lines", line=line, fill="tozeroy", hovertext=tips, hoverinfo="text")
    charts.show_figure(figure.update_layout(xaxis=days.layout.xaxis), "served")


def _timeline(problem: Problem, plan: Plan) -> go.Figure:
    routes = [route for route in plan.routes if route.stops]
    spans = [(f"V{route.number}", span) for route in routes for span in timeline.spans(problem, route)]
    busy_until = max((span.end_min for _, span in spans), default=0.0)
    limits = [
        (f"V{r.number}", *limit) for r in routes for limit in timeline.limits(problem, r) if limit[1] < 3 * busy_until
    ]
    figure = charts.new_figure("", "", 90 + 24 * len(routes)).update_layout(barmode="overlay", showlegend=True)
    for activity, colour in timeline.ACTIVITIES.items():
        if own := [(vehicle, span) for vehicle, span in spans if span.activity == activity]:
            figure.add_bar(
                name=activity,
                orientation="h",
                y=[vehicle for vehicle, _ in own],
                base=[span.begin_min for _, span in own],
                x=[span.end_min - span.begin_min for _, span in own],
                marker={"color": colour, "line": {"width": 0}},
                hovertext=[_tip(problem, span) for _, span in own],
                hoverinfo="text",
            )
    for name, colour in timeline.LIMITS.items():
        if marks := [(minute, vehicle) for vehicle, kind, minute in limits if kind == name]:
            marker = {"symbol": "line-ns-open", "size": 15, "color": colour, "line": {"width": 3}}
            x, y = zip(*marks, strict=True)
            figure.add_scatter(name=name, x=x, y=y, mode="markers", marker=marker, hoverinfo="name")
    figure.update_yaxes(autorange="reversed", showgrid=False, type="category", dtick=1)
    return _with_times(figure, problem, max([busy_until, *(minute for _, _, minute in limits)]))


def _tip(problem: Problem, span: timeline.Span) -> str:
    what = f"{span.activity} {'to' if span.activity == 'Driving' else 'at'} {problem.place(span.place).label}"
    return f"{charts.literal(what)}<br>{text.moment(problem, span.begin_min)} to {text.moment(problem, span.end_min)}"


def _with_times(figure: go.Figure, problem: Problem, last_min: float) -> go.Figure:
    ticks = timeline.ticks(problem, last_min)
    labels = [text.moment(problem, minute) for minute in ticks]
    return figure.update_xaxes(tickvals=ticks, ticktext=labels, range=[0, 1.02 * last_min + 0.1])
