"""Comparing the words of headers and cells, whatever their case, accents and punctuation."""

import functools
import re
import unicodedata

_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_SCRIPTS_MEET = re.compile("(?<=[a-z])(?=[\u3040-\u9fff])|(?<=[\u3040-\u9fff])(?=[a-z])")
_ARABIC_FORMS = str.maketrans({"ı": "i", "ة": "ه", "ى": "ي", "ـ": None})


@functools.lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Return the words in lower case, without accents, punctuation or anything in brackets."""
    text = unicodedata.normalize("NFKD", text[:200])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", _BRACKETS.sub(" ", text).strip() or text).casefold()
    text = _SCRIPTS_MEET.sub(" ", text)
    letters = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf")).translate(_ARABIC_FORMS)
    return " ".join(re.sub(r"[\W_]+", " ", letters).split())


def bracketed(header: str) -> str:
    """Return all that a header has in brackets, which is usually its unit."""
    found = _BRACKETS.findall(unicodedata.normalize("NFKC", header[:200]))
    return ", ".join(filter(None, ((round_ or square).strip() for round_, square in found)))


def full_text(header: str) -> str:
    """Return the `plain` words of a header, including those in brackets."""
    return plain(re.sub(r"[()\[\]]", " ", unicodedata.normalize("NFKC", header[:200])))


def words(text: str) -> frozenset[str]:
    return frozenset(plain(word) for word in text.split(","))


def mentions(header: str, known: frozenset[str]) -> bool:
    """Tell whether a header has one of the words outside its brackets."""
    return has_word(plain(header), known)


def has_word(text: str, known: frozenset[str]) -> bool:
    """Tell whether `plain` text has one of the words. Chinese and Japanese are written without spaces."""
    return any(f" {word} " in f" {text} " or (word >= "\u3040" and word in text) for word in known)


TOTAL_WORDS = words(
    "total, totals, sum, subtotal, sub total, grand total, totaux, somme, total général, sous total, suma, totales, "
    "toplam, genel toplam, المجموع, الإجمالي, مجموع, 合计, 合計, 总计, 總計, 小计, 小計, итого, всего, summe, "
    "gesamt, totale, jumlah, total geral, разом, всього, усього, 総計"
)
HOURS_HEADERS = words(
    "opening hours, open hours, operating hours, working hours, time window, horaires, heures d'ouverture, "
    "horario, orario, orari, jam buka, çalışma saatleri, години роботи, 開設時間, 营业时间, 開放時間, "
    "delivery window, horario de atención, horário de funcionamento, jam operasional, ساعات العمل, 営業時間"
)
HOURS_HINTS = {
    "opens_min": words("opens, opening time, open from"),
    "closes_min": words("closes, closing time, open until"),
    "hours": HOURS_HEADERS | words("hours"),
}
