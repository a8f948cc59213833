"""A message as JSON, so that what is saved in one language opens in any."""

import datetime
import re
from numbers import Integral, Real
from typing import Any

from .messages import COUNT, Message, joined, msg, pieces, plural

A_FORMAT = re.compile(r"[+,]*(\.\d\d?)?[dfg%]?|0\d|(%[A-Za-z]|[-: ,])+")
_DATES: dict[str, Any] = {"datetime": datetime.datetime, "date": datetime.date, "time": datetime.time}


def packed(text: Any) -> Any:
    """Return a message, or one of its values, as data for JSON. Other text stays as it is."""
    if isinstance(text, Message) and text.separator is not None:
        return {"separator": text.separator, "parts": list(map(packed, text.values["parts"]))}
    if isinstance(text, Message):
        about = {name: words for name in ("wording", "singular", "meaning") if (words := getattr(text, name))}
        return about | {"values": {name: packed(value) for name, value in text.values.items()}}
    if isinstance(text, Real):
        return int(text) if isinstance(text, Integral) else {"number": repr(float(text))}
    dates = ({name: text.isoformat()} for name, kind in _DATES.items() if isinstance(text, kind))
    return next(dates, str(text))


def unpacked(data: Any) -> str:
    """Earlier formats stored English sentences, which come back as they are."""
    return str(_value(data))


def _value(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    if "separator" in data:
        return joined(str(data["separator"]), map(unpacked, data["parts"]))
    if "number" in data:
        return float(data["number"])
    if "values" not in data:
        ((name, text),) = data.items()
        return _DATES[name].fromisoformat(text)
    values = {str(name): _value(value) for name, value in data["values"].items()}
    singular, wording = str(data.get("singular", "")), str(data.get("wording", ""))
    if not all(A_FORMAT.fullmatch(form) for _, _, form in pieces(singular + wording)):
        raise ValueError(wording)
    if singular:
        return plural(singular, wording, values.pop(COUNT), **values)
    return msg(wording, meaning=str(data.get("meaning", "")), **values)
