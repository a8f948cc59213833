"""A plan in a sentence or two: who is served, by when, and at what overtime."""

import math

from ..evaluation.figures import shares_to_date
from ..language import msg, plural, sentences
from ..model.allocation import allocation_of
from ..model.plan import Plan
from ..model.problem import Problem
from . import text
from .range_words import ration_sentence


def answer(problem: Problem, plan: Plan) -> str:
    """Such as "All 351 sites, 242,935 people, by 15:17. No overtime." """
    when = _by_when(problem, plan)
    if not plan.partial:
        return sentences(_all_served(problem, when), _overtime(plan))
    ration = ration_sentence(problem, plan) if problem.settings.ration else ""
    takes_turns = plan.least_share_to_date is not None and not allocation_of(problem.settings).counts_rations
    return sentences(ration, (_to_date if takes_turns else _some_served)(problem, plan, when), _overtime(plan))


def _all_served(problem: Problem, when: str) -> str:
    sites = len(problem.sites)
    if not problem.has_people:
        return plural("The one site {by_when}.", "All {count} sites {by_when}.", sites, by_when=when)
    people = text.people(sum(site.people or 0 for site in problem.sites))
    return plural(
        "The one site, {people}, {by_when}.",
        "All {count} sites, {people}, {by_when}.",
        sites,
        people=people,
        by_when=when,
    )


def _some_served(problem: Problem, plan: Plan, when: str) -> str:
    share, sites = text.percent(plan.delivered_share), text.sites(len(problem.sites))
    if not plan.sites_with_nothing:
        least = text.percent(plan.least_share)
        return msg(
            "{share} of the need {by_when}; every site gets at least {least}.", share=share, by_when=when, least=least
        )
    if plan.people_with_nothing:
        return plural(
            "{share} of the need {by_when}; {count} of {sites}, {people}, gets nothing.",
            "{share} of the need {by_when}; {count} of {sites}, {people}, get nothing.",
            plan.sites_with_nothing,
            share=share,
            by_when=when,
            sites=sites,
            people=text.people(plan.people_with_nothing),
        )
    return plural(
        "{share} of the need {by_when}; {count} of {sites} gets nothing.",
        "{share} of the need {by_when}; {count} of {sites} get nothing.",
        plan.sites_with_nothing,
        share=share,
        by_when=when,
        sites=sites,
    )


def _to_date(problem: Problem, plan: Plan, when: str) -> str:
    """Where sites take turns, it is not those with nothing today that matter."""
    served, share = text.sites(len(problem.sites) - plan.sites_with_nothing), text.percent(plan.delivered_share)
    today = msg("{share} of what is lacking goes to {sites}, {by_when}.", share=share, sites=served, by_when=when)
    if never := sum(not share for share in shares_to_date(problem, plan.routes).values()):
        return sentences(
            today,
            plural("{count} site will still have had nothing.", "{count} sites will still have had nothing.", never),
        )
    least = text.percent(plan.least_share_to_date or 0)
    return sentences(today, msg("Every site will then have had at least {least} of its need so far.", least=least))


def _by_when(problem: Problem, plan: Plan) -> str:
    if math.isinf(plan.last_arrival_min):
        return msg("with a leg that has no road", meaning="by when all is delivered")
    if problem.settings.departure is None and problem.days == 1:
        return msg(
            "within {duration}", duration=text.duration(plan.last_arrival_min), meaning="by when all is delivered"
        )
    return msg("by {time}", time=text.moment(problem, plan.last_arrival_min), meaning="by when all is delivered")


def _overtime(plan: Plan) -> str:
    drivers = len({route.number for route in plan.routes if route.overtime_min})
    if not drivers:
        return msg("No overtime.")
    if math.isinf(plan.overtime_min):
        return ""
    return plural(
        "{duration} of overtime for one driver.",
        "{duration} of overtime among {count} drivers.",
        drivers,
        duration=text.duration(plan.overtime_min),
    )
