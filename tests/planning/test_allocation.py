"""What the rest of the program may ask of an allocation policy."""

import pytest

from ccvrp_core import Settings, Share
from ccvrp_core.model.allocation import Allocation, allocation_of

QUESTIONS = "maximises_quantity", "counts_rations", "shares_evenly", "takes_turns", "is_range", "has_common_share"


@pytest.mark.parametrize(
    ("share", "ration", "true"),
    [
        (Share.MOST, None, {"maximises_quantity"}),
        (Share.MOST, 1.0, {"counts_rations", "has_common_share"}),
        (Share.EVEN, None, {"shares_evenly", "has_common_share"}),
        (Share.EVEN, 0.5, {"shares_evenly", "has_common_share"}),
        (Share.TURNS, None, {"takes_turns"}),
        (Share.TURNS, 0.5, {"takes_turns", "has_common_share"}),
        (Share.RANGE, None, {"is_range"}),
    ],
)
def test_a_ration_is_an_aim_only_under_most(share, ration, true):
    allocation = allocation_of(Settings(share=share, ration=ration, no_overtime=True))
    assert {question for question in QUESTIONS if getattr(allocation, question)} == true
    assert allocation.with_ration(0.3) == (Share.MOST, 0.3, True)


@pytest.mark.parametrize(
    ("today", "need_is_daily", "had_history", "tomorrow"),
    [
        (Allocation(Share.EVEN), True, False, Share.EVEN),
        (Allocation(Share.MOST), True, True, Share.MOST),
        (Allocation(Share.MOST), True, False, Share.TURNS),
        (Allocation(Share.MOST), False, False, Share.RANGE),
        (Allocation(Share.RANGE, None, True), True, True, Share.TURNS),
        (Allocation(Share.TURNS, 0.5), False, True, Share.MOST),
    ],
)
def test_the_next_day_takes_turns_where_the_need_is_daily_unless_a_policy_was_chosen(
    today, need_is_daily, had_history, tomorrow
):
    assert today.on_the_next_day(need_is_daily, had_history) == today._replace(share=tomorrow)
