"""The arrays that the kernels work on.

A *job* is one delivery: a site, or a part of a large one. A route is a row of job numbers, with RELOAD for a visit to
the depot. *Gap* k of a route lies before its k-th entry, and the last gap after its last. A *tour* is a whole plan in
one row: each route followed by END.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

RELOAD = -1
END = -2
UNSERVED = -1

NO_ROAD_MIN = 1e9
"""Stands in for infinity, which cannot be subtracted. Every shift must end by HORIZON_MIN, long before."""
HORIZON_MIN = 5e7

ENDS_ON_UNLOADING, ENDS_ON_ARRIVAL, ENDS_AT_DEPOT = range(3)

Records = NDArray[Any]
Record = Any


def records(integers: str, reals: str) -> np.dtype:
    return np.dtype([(name, "i4") for name in integers.split()] + [(name, "f8") for name in reals.split()], align=True)


# weight: the job's share of its site's priority. worth: priority times quantity, which a shortage maximises.
# far_min: the drive from the nearest vehicle.
JOB = records("place", "demand unload_min weight deadline_min worth far_min")

# pace: 1 / speed factor. The three ends are minutes of the day; idle_end_min holds for an empty route.
VEHICLE = records(
    "origin depot may_reload_first",
    "capacity first_load ready_min pace normal_end_min max_end_min idle_end_min rate",
)

# What makes an insertion cost constant time. place: of the entry after the gap. leave_min: when the vehicle sets out
# across the gap. leg_min: that drive. weight_behind: the weight of all later jobs, each of which a delay hits alike.
# slack_min: the delay that later deadlines can bear. load_before, load_after: of the trip that the gap lies in.
GAP = records("place", "leave_min leg_min weight_behind slack_min load_before load_after")

# overtime is a cost. late_min: the worst miss of a deadline or of the maximum shift. first_reload: its position.
# A frozen route is left alone.
ROUTE = records("size jobs first_reload frozen", "wait end_min overtime overload late_min worth room")

TOTALS = records("jobs", "wait end_min overtime overload late_min worth")

# cost = wait_price * wait + end_price * shift ends + overtime_price * overtime - worth_price * worth served
#        + cap_price * overtime above cap + overload_price * overload + late_price * lateness
# strict: limits are never passed and jobs may stay unserved. A worth_price of infinity puts worth before all else.
GOAL = records(
    "strict",
    "wait_price end_price overtime_price worth_price cap cap_price overload_price late_price "
    "usual_cap_price usual_overload_price usual_late_price",
)

# How many steps since the prices last changed, and in how many of them the plan kept each limit.
TALLY = records("touched pending seeds centre steps within_cap within_load within_time", "")

RULES = records("shift_ends reloads", "reload_min")
ENTRY = records("slot", "wait overtime")
LEVEL = records("size changes jobs", "worth")


class Instance(NamedTuple):
    """The problem; read-only and shared between threads."""

    minutes: NDArray[np.float64]
    minutes_to: NDArray[np.float64]
    """The transpose, so that the drives into a place lie in one row too."""
    jobs: Records
    vehicles: Records
    neighbours: NDArray[np.int32]
    """For each job, itself and then the nearest others."""
    rules: Records


class State(NamedTuple):
    """One thread's plan, and what it needs to undo a step."""

    visits: NDArray[np.int32]
    gaps: Records
    routes: Records
    route_of: NDArray[np.int32]
    position_of: NDArray[np.int32]
    saved_visits: NDArray[np.int32]
    saved_size: NDArray[np.int32]
    """-1 for a route that this step has not touched."""
    touched: NDArray[np.int32]
    marks: NDArray[np.int32]
    pending: NDArray[np.int32]
    """The jobs that wait to be inserted."""
    seeds: NDArray[np.int32]
    """The jobs of the routes that are not frozen."""
    keys: NDArray[np.float64]
    totals: Records
    goal: Records
    tally: Records
    random: NDArray[np.uint64]


class Archive(NamedTuple):
    """Valid plans by rising wait, none beaten on both counts, all serving the greatest worth seen."""

    entries: Records
    """The first `level.size` are in use; the others hold the free slots."""
    tours: NDArray[np.int32]
    level: Records
