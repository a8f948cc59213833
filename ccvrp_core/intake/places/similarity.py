"""How alike two spellings of a name are, from 0 to 100. All names here are folded."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
from rapidfuzz import fuzz, process

LIKELY = 80
"""From this score up, a spelling within its parent unit is nearly always the same place; at 70 to 79 most are not."""
WORTH_SHOWING = 67
_SHORTLIST = 12
_FEW = 1500
_PAIRS_AT_ONCE = 20_000_000
_SOUNDS = str.maketrans("vwqcyjz", "bbkkiis")


def similarity(first: str, second: str) -> float:
    """Score two names by the best of: as written, as spoken, and one inside the other (Hetauda in Hetauda N.P.)."""
    spoken = _as_spoken(first), _as_spoken(second)
    short, long = sorted(spoken, key=len)
    inside = 0.0
    if len(short) >= 4 and len(short) < len(long):
        ends = max(fuzz.ratio(short, long[: len(short)]), fuzz.ratio(short, long[-len(short) :]) - 8)
        inside = ends * (0.7 + 0.25 * len(short) / len(long))
    return max(fuzz.ratio(first, second), 0.75 * fuzz.ratio(*spoken) + 0.25 * fuzz.ratio(first, second), inside)


def _as_spoken(name: str) -> str:
    """Remove the differences that mostly come of writing another script in Latin letters."""
    name = name.replace("ph", "f").replace("ou", "u").replace("ee", "i").replace("oo", "u").replace("h", "")
    return re.sub(r"(.)\1+", r"\1", name.translate(_SOUNDS))


def shortlists(names: Sequence[str], among: Sequence[str]) -> Iterator[list[int]]:
    """Yield for each name the indices of its likeliest spellings in `among`."""
    if len(among) <= _SHORTLIST:
        yield from (list(range(len(among))) for _ in names)
        return
    step = max(1, _PAIRS_AT_ONCE // len(among))
    scorers = [fuzz.ratio, fuzz.partial_ratio] if len(among) <= _FEW else [fuzz.ratio]
    for start in range(0, len(names), step):
        some = names[start : start + step]
        tables = [process.cdist(some, among, scorer=scorer, dtype=np.uint8, workers=-1) for scorer in scorers]
        for k in range(len(some)):
            yield sorted({place for table in tables for place in _highest(table[k])})


def _highest(scores: np.ndarray) -> list[int]:
    near = np.flatnonzero(scores >= max(1, int(scores.max()) - 30))
    return near[np.argsort(-scores[near].astype(int), kind="stable")[:_SHORTLIST]].tolist()
