"""Decoding a file's bytes to text."""

import contextlib
import itertools
import re

import chardet

from ...language import joined, msg
from ...model.errors import InputError
from ..findings import Finding, notice

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "utf-16-le": "UTF-16 LE",  # untranslated
    "utf-16-be": "UTF-16 BE",  # untranslated
    "cp1252": msg("Windows-1252, Western"),
    "cp1254": msg("Windows-1254, Turkish"),
    "cp1250": msg("Windows-1250, Central European"),
    "mac_roman": msg("Mac Roman"),
    "cp850": msg("DOS Western"),
    "cp1251": msg("Windows-1251, Cyrillic"),
    "cp1256": msg("Windows-1256, Arabic"),
    "cp1253": msg("Windows-1253, Greek"),
    "gb18030": msg("GBK, simplified Chinese"),
    "cp950": msg("Big5, traditional Chinese"),
    "cp932": msg("Shift JIS, Japanese"),
    "cp949": msg("Korean", meaning="a text encoding"),
}
_UNICODE = "ascii", "utf-8", "utf-8-sig", "utf-16", "utf-32"
"""These encodings are evident from the bytes, so detecting one is no guess."""
_OUR_NAMES = {None: "utf-8", "ascii": "utf-8", "utf-8-sig": "utf-8", "big5hkscs": "cp950", "mac-roman": "mac_roman"}
"""Our names for chardet's results. It gives None for binary data, which `decode` then refuses."""


def decode(data: bytes, encoding: str | None = None, likely: str | None = None) -> tuple[str, str, tuple[Finding, ...]]:
    """Return the text, its encoding, and a notice if the encoding was guessed.

    `encoding` is the user's choice. `likely` replaces a guess if it fits the data: it is what the file declares, or
    what the user chose for an earlier copy.
    """
    findings: tuple[Finding, ...] = ()
    name = encoding or _detect(data)
    if not encoding and name not in _UNICODE:
        with contextlib.suppress(UnicodeError, LookupError):
            name = likely if likely and data.decode(likely) else name
        message = msg(
            "The encoding was guessed as {encoding}. If names look wrong, choose another encoding.",
            encoding=ENCODINGS.get(name, name),
        )
        findings = (notice(message),)
    try:
        text = data.decode(name)
    except LookupError:
        known = joined(", ", ENCODINGS)
        message = msg("There is no encoding “{name}”. Choose one such as {encodings}.", name=name, encodings=known)
        raise InputError(message) from None
    except UnicodeError as error:
        message = msg(
            "The file is not {encoding} text (byte {position:,} does not fit). "
            "Choose another encoding, or save it as CSV UTF-8.",
            encoding=name,
            position=getattr(error, "start", 0),
        )
        raise InputError(message) from None
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if 0 < text.count("\0") <= len(text) // 500 + 1:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(
            msg("Line {line} holds a zero byte, so the file may be damaged. Mend it, or export it again.", line=line)
        )
    if "\0" in text:
        raise InputError(msg("This file is not a table of text. Save the list as CSV or as an Excel workbook."))
    return text, name, findings


def _detect(data: bytes) -> str:
    """chardet scores only 16 kB, and digits dilute its statistics, so it gets the words of some lines.

    Those are the lines beyond ASCII, and some plain ones to tell the language by. It would take a Windows file's
    no-break space for a DOS letter, so DOS must be chosen.
    """
    lines = data.split(b"\n")
    plain = (line[:200] for line in itertools.islice(filter(bytes.isascii, lines), 30))
    telling = [*itertools.filterfalse(bytes.isascii, lines), *plain]
    sample = re.sub(rb"[\d.,;]+", b" ", b"\n".join(telling))
    if b"\0" in data:  # chardet gives UTF-16 the byte order with more letters, and swapped digits are Chinese ones.
        sample = re.sub(rb"[\d.,;]", b"a", data[:16_000])
    candidates = [name for name in (*_UNICODE, *ENCODINGS) if name != "cp850"]
    found = chardet.detect(sample, max_bytes=len(sample) + 1, include_encodings=candidates, compat_names=False)
    return _OUR_NAMES.get(found["encoding"], str(found["encoding"]))
