"""Degrees, minutes and seconds that are run together as one number: 37.3448 for 37°34'48"."""

import re

from ....language import msg
from ...cells.degrees import split_position
from ...cells.numbers import CellError
from ...findings import Choice, quoted
from ...tables.checked import CheckedTable
from ...tables.words import full_text, has_word, words

_WITH_SECONDS = words("dms, d m s, gms, mmss, ddmmss, mm ss, sexagesimal, min sec, minutes seconds, 度分秒")
_WITH_MINUTES = words("ddm, dmm, dm, ddmm, deg min, degrees minutes, decimal minutes, 度分")
_NUMBER = re.compile(r"([-−NSEWO]? ?\d{1,3})[.,](\d+)°?( ?[NSEWO]?)")


class PackedDegrees:
    """Unpacks such numbers, but only under a header that speaks of minutes and where the user confirms it."""

    def __init__(self, checked: CheckedTable, fields: tuple[str, ...]) -> None:
        headers = {field: full_text(checked.header(field)) for field in fields if field not in ("x", "y")}
        self._has_seconds = {
            field: has_word(text, _WITH_SECONDS)
            for field, text in headers.items()
            if has_word(text, _WITH_SECONDS | _WITH_MINUTES)
        }
        answer = checked.options.answers.get("degrees")
        if not answer:
            self._ask(checked)
        self.fields = frozenset(self._has_seconds if answer == "packed" else ())

    def unpack(self, cell: str, field: str) -> str:
        return self._spelt_out(cell, field) if field in self.fields else cell

    def _spelt_out(self, cell: str, field: str) -> str:
        if not (found := _NUMBER.fullmatch(cell)):
            return cell
        degrees, digits, letter = found[1], found[2].ljust(4, "0"), found[3]
        if self._has_seconds[field]:
            return f"{degrees}°{digits[:2]}'{digits[2:4]}{'.' if digits[4:] else ''}{digits[4:]}\"{letter}"
        return f"{degrees}°{digits[:2]}.{digits[2:]}'{letter}"

    def _ask(self, checked: CheckedTable) -> None:
        numbers = [
            (field, cell, found[2].ljust(4, "0"))
            for field in self._has_seconds
            for whole in checked.cells(field)
            for cell in (_halves(whole) if field == "position" else [whole])
            if (found := _NUMBER.fullmatch(cell))
        ]
        if not numbers:
            return
        field, cell, _ = numbers[0]
        past_60 = sum(digits[0] > "5" or (self._has_seconds[name] and digits[2] > "5") for name, _, digits in numbers)
        if past_60 > len(numbers) / 4:  # Fewer may be slips of the pen.
            checked.note(field, msg("Read as decimal degrees, since the digits cannot be minutes and seconds."))
            return
        spelt_out = self._spelt_out(cell, field)
        packed = Choice.answer(msg("With minutes: {degrees}", degrees=spelt_out), "degrees", "packed")
        decimal = Choice.answer(msg("Decimal degrees"), "degrees", "decimal")
        message = msg(
            "The header speaks of minutes. Is {cell} {degrees}, or decimal degrees?",
            cell=quoted(cell),
            degrees=spelt_out,
        )
        checked.ask(checked.header(field), message, packed, decimal)


def _halves(cell: str) -> tuple[str, ...]:
    try:
        return split_position(cell)
    except CellError:
        return ()
