"""The pieces of SVG that the PDF's drawings share. Sizes are in points."""

import unicodedata
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import NDArray

from ..language import Language
from ..present import colours


def svg(width: int, height: int, parts: list[str]) -> str:
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="Noto Sans">{"".join(parts)}</svg>'


def worded(text: str, language: Language) -> str:
    """A drawing runs from left to right in every language, so each label must bring its own direction."""
    return language.isolated(language.word(text))


def text_width(words: str, size: float) -> float:
    """An estimate of the width of text, in points."""
    seen = (letter for letter in words if unicodedata.category(letter) not in ("Cf", "Mn"))
    return size * sum(1.0 if unicodedata.east_asian_width(letter) in ("W", "F") else 0.56 for letter in seen)


def label(
    x: float, y: float, words: str, size: float, colour: str = colours.INK, anchor: str = "middle", halo: bool = False
) -> str:
    """Text whose middle height is y."""
    where = f'x="{x:.1f}" y="{y + 0.36 * size:.1f}" text-anchor="{anchor}"'
    if halo:
        where += ' stroke="#fff" stroke-width="1.6" stroke-linejoin="round" paint-order="stroke"'
    return f'<text {where} font-size="{size}" fill="{colour}">{escape(words)}</text>'


def path(points: NDArray[np.float64]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points.tolist())
