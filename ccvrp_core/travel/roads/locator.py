"""Finding spots on the roads: the one nearest a site, and those that a closure blocks."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import cKDTree

from ...language import msg
from ...model.errors import InputError
from ...model.frame import KM_A_DEGREE, Frame, within
from ...model.travel import Closure
from .carriageways import WIDEST_KM, Beside, of_the_same_road
from .network import Indices, Network, Reals
from .tags import level

SPAN_KM = 0.1
BLOCK_KM = 0.015
"""A line or an area blocks every road within this of it, and a point this much of its own road to either side."""
POINT_REACH_KM = 0.1
"""A closed point is moved onto a road that is no farther than this."""
_SAME_PLACE_KM = 0.001
_PARALLEL = math.cos(math.radians(35))
_FARTHEST_KM = 50_000
_MOST_SAMPLES = 3_000_000


class Locator:
    """The roads cut into straight spans of at most SPAN_KM, on a local plane in km."""

    def __init__(self, network: Network, frame: Frame) -> None:
        self.network, self.frame = network, frame
        within_link = np.ones(len(network.km) - 1, dtype=bool)
        within_link[network.first[1:-1] - 1] = False
        starts = np.flatnonzero(within_link)
        lengths = network.km[starts + 1] - network.km[starts]
        owner, share, part = _divide(lengths, SPAN_KM)
        plane = self.flat(network.points)
        steps = (plane[starts + 1] - plane[starts])[owner]
        self.origin, self.step = plane[starts][owner] + share[:, None] * steps, steps * part[:, None]
        self.begin_km, self.length_km = network.km[starts][owner] + share * lengths[owner], lengths[owner] * part
        self.link = np.searchsorted(network.first, starts, side="right")[owner] - 1
        self.tree = cKDTree(self.origin + self.step / 2, balanced_tree=False, compact_nodes=False)

    def flat(self, points: ArrayLike) -> Reals:
        return self.frame.place(points) * (KM_A_DEGREE * self.frame.stretch, KM_A_DEGREE)

    def nearest(
        self, point: Reals, links: NDArray[np.bool_] | None = None, within_km: float = 0
    ) -> tuple[float, float]:
        """Return the spot nearest to a flat point, and its distance. With `links`, search only those, `within_km`."""
        reach = self.tree.query(point)[0] if links is None else within_km
        spans = self._spans_near(point, reach)
        spans = spans if links is None else spans[links[self.link[spans]]]
        if not len(spans):
            return 0.0, np.inf
        spots, apart = self._nearest_on(spans, point)
        return float(spots[apart.argmin()]), float(apart.min())

    def nearest_of(self, point: Reals, links: NDArray[np.bool_]) -> tuple[float, float]:
        """Return the nearest spot on some links and its distance, however far that is."""
        reach = self.tree.query(point)[0] + SPAN_KM
        while (found := self.nearest(point, links, reach))[1] > reach and reach < _FARTHEST_KM:
            reach *= 3
        return found

    def barriers_at(self, closure: Closure, barriers: NDArray[np.int64]) -> NDArray[np.int64]:
        """Return the `barriers` that a line or an area touches; for a point, the nearest and any just beside that."""
        points, lines = self.flat(self.network.junction_points[barriers]), [self.flat(line) for line in closure.lines]
        if not len(barriers) or not lines:
            return barriers[:0]
        if closure.kind == "point":
            apart = np.hypot(*(points - lines[0][0]).T)
            lines = [points[[apart.argmin()]]] if apart.min() <= POINT_REACH_KM else lines
        is_near = cKDTree(np.vstack([_sample(line, closure.name) for line in lines])).query(points)[0] <= BLOCK_KM
        return barriers[is_near | (within(lines, points) if closure.kind == "area" else False)]

    def blocked(self, closure: Closure) -> Reals:
        """The closed stretches, as rows of first and last km."""
        lines = [self.flat(line) for line in closure.lines]
        if not lines:
            return np.zeros((0, 2))
        if closure.kind == "point":
            return self.stretches_at(self.spots_across(lines[0][0]))
        if closure.kind == "area":
            lines = [np.vstack([ring, ring[:1]]) for ring in lines]
        stretches = [self._round(_sample(line, closure.name)) for line in lines]
        if closure.kind == "area":
            spans = self._inside(lines)
            stretches.append(np.column_stack([self.begin_km[spans], self.begin_km[spans] + self.length_km[spans]]))
        return np.vstack(stretches)

    def spots_across(self, point: Reals) -> Reals:
        """Return the spot on the road at a flat point, and those abreast of it on that road's other carriageways.

        Where roads cross at the point, it means the upper one. There is no spot if no road is within reach.
        """
        network, spans = self.network, self._spans_near(point, POINT_REACH_KM)
        spots, apart = self._nearest_on(spans, point)
        if apart.min(initial=np.inf) > POINT_REACH_KM:
            return spots[:0]
        levels = {
            k: level(network.tags[network.link_tags[self.link[spans[k]]]])
            for k in np.flatnonzero(apart <= apart.min() + _SAME_PLACE_KM)
        }
        own = min(levels, key=lambda k: (-levels[k], apart[k]))
        others = of_the_same_road(network, int(self.link[spans[own]]), self._abreast(spans[own], spots[own]))
        return np.array([spots[own], *(other.spot_km for other in others)])

    def stretches_at(self, spots: Reals) -> Reals:
        """Return the stretches round some spots. They go on through a junction, but not to a road that only passes."""
        network, stretches = self.network, [np.zeros((0, 2))]
        for link, centre in zip(network.links_at(spots), self.flat(network.points_at(spots)), strict=True):
            chords = self._round(centre[None])
            links = network.links_at(chords.mean(axis=1))
            ends = np.column_stack([network.tail[links], network.head[links]])
            is_near = np.hypot(*(self.flat(network.junction_points[ends.ravel()]) - centre).T) <= BLOCK_KM
            is_near, is_joined = is_near.reshape(-1, 2), links == link
            while (more := np.isin(ends, ends[is_joined[:, None] & is_near]).any(axis=1) & ~is_joined).any():
                is_joined |= more
            stretches.append(chords[is_joined])
        return np.vstack(stretches)

    def _abreast(self, span: int, spot_km: float) -> list[Beside]:
        """Return where a line through a spot, at right angles to its span, cuts other links that run parallel."""
        centre = self.flat(self.network.points_at(np.array([spot_km])))[0]
        heading = self.step[span] / max(1e-12, np.hypot(*self.step[span]))
        spans = self._spans_near(centre, WIDEST_KM)
        ahead = self.step[spans] @ heading
        is_parallel = (np.abs(ahead) > _PARALLEL * np.hypot(*self.step[spans].T)) & (
            self.link[spans] != self.link[span]
        )
        spans, ahead = spans[is_parallel], ahead[is_parallel]
        share = (centre - self.origin[spans]) @ heading / ahead
        apart = np.hypot(*(self.origin[spans] + share[:, None] * self.step[spans] - centre).T)
        spots = self.begin_km[spans] + share.clip(0, 1) * self.length_km[spans]
        return [
            Beside(int(self.link[spans[k]]), float(spots[k]), float(apart[k]), 1 if ahead[k] > 0 else -1)
            for k in np.flatnonzero(np.abs(share - 0.5) <= 0.5 + 1e-6)
        ]

    def _spans_near(self, point: Reals, km: float) -> Indices:
        """Return the spans within some km of a flat point, and some that are a little farther."""
        return np.array(self.tree.query_ball_point(point, km + SPAN_KM), dtype=np.int64)

    def _nearest_on(self, spans: Indices, point: Reals) -> tuple[Reals, Reals]:
        """Return each span's spot that is nearest to a flat point, and its distance."""
        along = self._foot(spans, point).clip(0, 1)
        apart = np.hypot(*(self.origin[spans] + along[:, None] * self.step[spans] - point).T)
        return self.begin_km[spans] + along * self.length_km[spans], apart

    def _foot(self, spans: NDArray[np.int64], points: Reals) -> Reals:
        """Where the perpendicular from a point meets each span's line, as a share of the span."""
        step = self.step[spans]
        return ((points - self.origin[spans]) * step).sum(axis=1) / np.maximum(1e-18, (step**2).sum(axis=1))

    def _round(self, centres: Reals) -> Reals:
        """The chords that circles of BLOCK_KM cut from the spans."""
        if not len(centres):
            return np.zeros((0, 2))
        pairs = cKDTree(centres).sparse_distance_matrix(self.tree, BLOCK_KM + SPAN_KM, output_type="ndarray")
        spans, centres = pairs["j"], centres[pairs["i"]]
        foot = self._foot(spans, centres)
        aside = np.hypot(*(self.origin[spans] + foot[:, None] * self.step[spans] - centres).T)
        half = np.sqrt(np.maximum(0.0, BLOCK_KM**2 - aside**2)) / np.maximum(1e-9, np.hypot(*self.step[spans].T))
        shares = np.column_stack([foot - half, foot + half]).clip(0, 1)
        return (self.begin_km[spans, None] + shares * self.length_km[spans, None])[shares[:, 0] < shares[:, 1]]

    def _inside(self, rings: list[Reals]) -> NDArray[np.int64]:
        middles = self.tree.data
        spans = np.flatnonzero(((middles >= rings[0].min(axis=0)) & (middles <= rings[0].max(axis=0))).all(axis=1))
        return spans[within(rings, middles[spans])]


def _divide(lengths: Reals, most: float) -> tuple[NDArray[np.int64], Reals, Reals]:
    """Cut lengths into equal parts of at most `most`: each part's owner, where it begins and its size, as shares."""
    counts = np.maximum(1, np.ceil(lengths / most)).astype(np.int64)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, (np.arange(len(owner)) - (counts.cumsum() - counts)[owner]) / counts[owner], 1 / counts[owner]


def _sample(line: Reals, name: str) -> Reals:
    steps = np.diff(line, axis=0)
    lengths = np.hypot(*steps.T)
    if lengths.sum() / BLOCK_KM > _MOST_SAMPLES:
        message = msg(
            "The closure “{name}” is {km:,.0f} km long. Cut it down to the area you plan for.",
            name=name,
            km=lengths.sum(),
        )
        raise InputError(message)
    owner, share, _ = _divide(lengths, BLOCK_KM)
    return np.vstack([line[owner] + share[:, None] * steps[owner], line[-1:]])
