"""The allocation policy: who gets how much when the fleet or the stock cannot serve everyone."""

from typing import NamedTuple

from .settings import Settings, Share


class Allocation(NamedTuple):
    """The allocation policy, its ration, and whether overtime is forbidden.

    A ration caps every site at that share of its need. The fields are the arguments of `Problem.answered`.
    """

    share: Share
    ration: float | None = None
    no_overtime: bool = False

    @property
    def maximises_quantity(self) -> bool:
        """Whether the aim is the most priority times quantity, with no ration."""
        return self.share == Share.MOST and self.ration is None

    @property
    def counts_rations(self) -> bool:
        """Whether the aim is whole rations for the most people. Under the other policies a ration is only a cap."""
        return self.share == Share.MOST and self.ration is not None

    @property
    def shares_evenly(self) -> bool:
        return self.share == Share.EVEN

    @property
    def takes_turns(self) -> bool:
        return self.share == Share.TURNS

    @property
    def is_range(self) -> bool:
        """Whether a shortage is to be solved at many rations, each of which is a policy of its own."""
        return self.share == Share.RANGE

    @property
    def has_common_share(self) -> bool:
        """Whether the sites that are served aim at one share of their need: the ration, or the even share."""
        return self.ration is not None or self.shares_evenly

    def with_ration(self, ration: float | None) -> "Allocation":
        """Whole rations of that size for the most people, or with None the most quantity. Overtime stays as it is."""
        return Allocation(Share.MOST, ration, self.no_overtime)

    def on_the_next_day(self, need_is_daily: bool, had_history: bool) -> "Allocation":
        """The policy for an operation's next day. `had_history` says whether this day already counted deliveries.

        Even shares stay, and so does a `most` that was chosen with the deliveries in view.
        """
        if self.shares_evenly or (self.share == Share.MOST and had_history):
            return self
        return self._replace(share=Share.TURNS if need_is_daily else Share.MOST if self.ration else Share.RANGE)


def allocation_of(settings: Settings) -> Allocation:
    return Allocation(settings.share, settings.ration, settings.no_overtime)
