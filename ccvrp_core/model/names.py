"""Comparing the names of places."""

import re
import unicodedata

# Vowel signs of Indic scripts are letters, so only the accents of European scripts and the marks of Arabic go.
_NO_LETTER = re.compile(
    r"[\x00-/:-@\[-`{-\xbf\u02b9-\u036f\u060c\u0640\u064b-\u065f\u0670\u2000-\u206f\u3000-\u3011\u30fb]+"
)
_PLAIN_FORMS = str.maketrans(
    {"ı": "i", "ł": "l", "đ": "d", "ø": "o", "æ": "ae", "œ": "oe", "ة": "ه", "ى": "ي", "ی": "ي", "ک": "ك", "臺": "台"}
)


def folded(name: str) -> str:
    """A name without case, accents, spacing and punctuation."""
    if name.isascii():
        return name.lower() if name.isalnum() else _NO_LETTER.sub("", name).lower()
    return _NO_LETTER.sub("", unicodedata.normalize("NFKD", name.casefold())).translate(_PLAIN_FORMS)
