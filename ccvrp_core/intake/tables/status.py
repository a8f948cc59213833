"""Columns that say whether a row counts: a survey's review, a site that has closed, a truck that is broken."""

from collections import Counter

from ..findings import Choice, Finding, Severity, Topic, listed, question, quoted
from ..options import ReadOptions
from .columns import own_words
from .table import Row, Table
from .words import holds, words

_REVIEW = words("validation status, review state, reviewstate, approval, approval status")
_STATUS = words(
    "status, site status, camp status, shelter status, vehicle status, operational status, current status, statut, "
    "estatus, durum, durumu, статус, 状態, 状态, 狀態, 開設状況, الحالة"
)
# Most of these may also mean a province, or a building's repair, so only their cells can tell.
_MAYBE_STATUS = _STATUS | words(
    "state, état, estado, stato, situação, situación, condition, kondisi, стан, availability"
)
_YES_COUNTS = words(
    "active, open, operational, available, functional, in service, actif, activo, ativo, aktif, disponible"
)
_YES_IS_OUT = words(
    "closed, inactive, broken, broken down, cancelled, deleted, duplicate, out of service, fermé, cerrado"
)
_OUT = _YES_IS_OUT | words(
    "not approved, validation status not approved, rejected, canceled, destroyed, abandoned, evacuated, "
    "decommissioned, not operational, non operational, not functional, non functional, not available, unavailable, "
    "not active, not working, out of order, repair, maintenance, workshop, grounded, fermée, inactif, en panne, "
    "hors service, rejeté, cerrada, inactivo, averiado, fuera de servicio, rechazado, fechado, inativo, avariado, "
    "chiuso, guasto, tutup, rusak, kapalı, arızalı, закрито, зачинено, несправний, مغلق, معطل, 閉鎖, 故障, 关闭, 關閉"
)
_IN = _YES_COUNTS | words(
    "approved, ok, good, ready, working, yes, ouvert, abierto, aberto, aperto, buka, açık, 開設中"
)
YES = words("yes, y, true, 1, x, oui, sí, sim, ya, evet, так, 是")
NO = words("no, n, false, 0, non, não, tidak, hayır, ні, 否")


def apply_status(
    table: Table, rows: list[Row], free: list[int], options: ReadOptions, ask: bool
) -> tuple[list[Row], set[int], list[Finding]]:
    """The rows that count, the `free` columns that decided it, and what was found.

    With `ask`, rows that are out of use go only on request. Those that a survey's reviewer rejected always go.
    """
    used, findings = set(), []
    for k in free:
        header, name = table.headers[k], own_words(table.headers[k])
        if not (name in _YES_COUNTS or name in _YES_IS_OUT or holds(name, _REVIEW | _MAYBE_STATUS)):
            continue
        values = Counter(row.cells[k] for row in rows if row.cells[k])
        out = sorted(value for value in values if _is_out(name, own_words(value)))
        keep_all = Choice.ignore("Use all rows", header)
        if out:
            gone = [row.number for row in rows if row.cells[k] in out]
            marked = f"{listed([quoted(value) for value in out], 4)} in row {listed(gone)}"
            if ask and name not in _REVIEW and "status" not in options.answers:
                leave_out = Choice.answer("Leave them out", "status", "leave-out")
                findings.append(
                    question(f"It says {marked}. Are these to be served?", leave_out, keep_all, column=header)
                )
                continue
            asked = "status" in options.answers
            severity, choices = (Severity.NOTICE, ()) if asked else (Severity.WARNING, (keep_all,))
            findings.append(
                Finding(severity, f"Left out, since it says {marked}.", None, header, Topic.CHOICE, choices)
            )
            rows = [row for row in rows if row.cells[k] not in out]
            used.add(k)
        elif name in _STATUS and len(values) > 1 and not all(own_words(value) in _IN for value in values):
            common = [value for value, _ in values.most_common(4)]
            only = [Choice(f"Use only {quoted(value)}", "where", {header: value}) for value in common]
            message = f"Do all rows count, whatever their status: {listed([quoted(value) for value in values], 5)}?"
            findings.append(question(message, keep_all, *only, column=header))
    return rows, used, findings


def _is_out(name: str, value: str) -> bool:
    if name in _YES_IS_OUT:
        return value in YES
    return holds(value, _OUT) or (value in NO and name in _YES_COUNTS)
