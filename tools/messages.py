"""Brings the catalogues up to date with the source: python -m tools.messages. With files, only lists their faults."""

import ast
import functools
import io
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog
from babel.messages.pofile import write_po

from ccvrp_core.language import PACKAGED
from ccvrp_core.language.catalogues import FOLDER, read_catalogue
from ccvrp_core.language.messages import BLANK, COUNT, phrase_of
from ccvrp_core.language.packing import A_FORMAT

ROOT = Path(__file__).parent.parent
MARK = "# untranslated"
"""On a line, or on the first or last line of its statement: these words are data, or are only for programs."""
_ENGLISH_ONLY = (
    "cli.py",
    "api.py",
    "commands/",
    "language/",
    "kernels/",
    "jit/",
    "server.py",
    "vocabulary.py",
)
_WORDINGS = {"msg": 1, "say": 1, "plural": 2}
_OF_DATA = {
    "words",
    "compile",
    "fullmatch",
    "match",
    "search",
    "sub",
    "split",
    "findall",
    "execute",
    "executemany",
    "executescript",
    "exception",
    "TypeVar",
    "check_type",
    "print",
}
_PROSE = re.compile(
    r"[A-Za-z]{2},? [a-z{“]|\} [a-z]{2}|^[A-Z][a-z]{2,}[.:]?$|^[A-Z]{2,} [A-Z]{2}|[a-z]{3}: \{|^[A-Z][a-z]+ [A-Z(]"
)
_CODE = re.compile(r"^\s*(SELECT|INSERT|UPDATE|DELETE|CREATE|PRAGMA|BEGIN)\b|^\s*<\w[^>]*>$")


class Found(NamedTuple):
    wordings: tuple[str, ...]
    meaning: str
    file: str


def source_files() -> list[Path]:
    paths = [ROOT / "app.py", *sorted((ROOT / "ccvrp_core").rglob("*.py"))]
    return [
        path for path in paths if not any(f"/{part}" in path.relative_to(ROOT).as_posix() for part in _ENGLISH_ONLY)
    ]


def _name(call: ast.Call) -> str:
    return getattr(call.func, "id", None) or getattr(call.func, "attr", "")


def _calls(tree: ast.AST) -> Iterator[ast.Call]:
    return (node for node in ast.walk(tree) if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _WORDINGS)


def _literals(nodes: Iterable[ast.expr]) -> tuple[str, ...]:
    return tuple(node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))


def messages_in(path: Path) -> Iterator[Found]:
    """Those with no word in them, such as "{first} · {second}", are not for translators."""
    for call in sorted(_calls(ast.parse(path.read_text("utf-8"))), key=lambda call: call.lineno):
        wordings = tuple(map(phrase_of, _literals(call.args[: _WORDINGS[_name(call)]])))
        if wordings and re.search(r"[^\W\d]|[%:“]|\.$", BLANK.sub("", wordings[-1])):
            meaning = _literals(own.value for own in call.keywords if own.arg == "meaning")
            yield Found(wordings, "".join(meaning), path.relative_to(ROOT).as_posix().removeprefix("ccvrp_core/"))


@functools.cache
def all_messages() -> list[Found]:
    return [found for path in source_files() for found in messages_in(path)]


def unmarked(text: str) -> Iterator[ast.Constant | ast.JoinedStr]:
    """The strings that read like English and are no message."""
    lines = text.split("\n")

    def walk(node: ast.AST) -> Iterator[ast.Constant | ast.JoinedStr]:
        is_simple = isinstance(node, ast.expr) or (isinstance(node, ast.stmt) and not hasattr(node, "body"))
        if is_simple and any(MARK in lines[k - 1] for k in (node.lineno, node.end_lineno)):  # type: ignore[attr-defined]
            return
        is_a_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if is_a_docstring or (isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__"):
            return
        annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
        children = [child for child in ast.iter_child_nodes(node) if child not in annotations]
        if isinstance(node, ast.Call) and _name(node) in _OF_DATA:
            return
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in _WORDINGS:
            children = [*node.args[_WORDINGS[_name(node)] :], *(own for own in node.keywords if own.arg != "meaning")]
        if isinstance(node, ast.Constant | ast.JoinedStr):
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            words = "".join("".join(_literals([part])) if isinstance(part, ast.Constant) else "{}" for part in parts)
            if _PROSE.search(re.sub(r"<[^<>]*>", "|", words)) and not _CODE.search(words):
                yield node
                return
            children = [part for part in parts if isinstance(part, ast.FormattedValue)]
        for child in children:
            yield from walk(child)

    return walk(ast.parse(text))


def faults_in(path: Path) -> Iterator[str]:
    text = path.read_text("utf-8")
    for node in unmarked(text):
        yield f"{path.name}:{node.lineno}: no message: {ast.unparse(node)[:110]}"
    for call in _calls(ast.parse(text)):
        count = _WORDINGS[_name(call)]
        wordings, given = _literals(call.args[:count]), {own.arg for own in call.keywords} - {"meaning"}
        blanks = {name for wording in wordings for name, _ in BLANK.findall(wording)} - (
            {COUNT} if count == 2 else set()
        )
        if len(wordings) < count and MARK not in text.split("\n")[call.lineno - 1]:
            yield f"{path.name}:{call.lineno}: the wording is no literal"
        elif wordings and None not in given and blanks != given:
            yield f"{path.name}:{call.lineno}: the wording has {sorted(blanks)}, but gets {sorted(map(str, given))}"
        elif not all(A_FORMAT.fullmatch(form) for wording in wordings for _, form in BLANK.findall(wording) if form):
            yield f"{path.name}:{call.lineno}: a message with this format could not be stored"
        elif any(wording != wording.strip() for wording in wordings):
            yield f"{path.name}:{call.lineno}: the wording is a fragment"


def updated(code: str) -> Catalog:
    """With the translations that it had."""
    old = read_catalogue(code) if (FOLDER / f"{code}.po").exists() else Catalog(code)
    header = f"# Relief Router in {PACKAGED[code]}. Translated by a language model; no speaker has reviewed it."
    new = Catalog(code, header_comment=header, project="Relief Router", fuzzy=False)
    for wordings, meaning, file in all_messages():
        id_ = wordings if len(wordings) == 2 else wordings[0]
        known = old.get(wordings[0], meaning or None)
        string = known.string if known and known.id == id_ else None
        if (twin := new.get(wordings[0], meaning or None)) and twin.id != id_:
            raise SystemExit(f"{file}: “{wordings[0]}” has another plural in {twin.locations[0][0]}. Reword one.")
        new.add(
            id_,
            string or (("",) * new.num_plurals if len(wordings) == 2 else ""),
            [(file, 0)],
            context=meaning or None,
        )
    return new


def as_text(catalogue: Catalog) -> str:
    """Without the dates and addresses of a usual header, which would differ at each run."""
    for message in catalogue:
        message.flags.clear()
    write_po(out := io.BytesIO(), catalogue, width=0, include_lineno=False)
    unwanted = r'^"(Report-Msgid|POT-Creation|PO-Revision|Last-Translator|Language-Team|Generated-By).*\n'
    return re.sub(unwanted, "", out.getvalue().decode(), flags=re.MULTILINE).replace(" VERSION", "", 1)


def main() -> None:
    faults = [
        fault
        for path in [Path(name).absolute() for name in sys.argv[1:]] or source_files()
        for fault in faults_in(path)
    ]
    print("\n".join(faults) or "Every sentence is a message.")
    for code in [] if sys.argv[1:] else list(PACKAGED)[1:]:
        (FOLDER / f"{code}.po").write_text(as_text(catalogue := updated(code)), "utf-8", newline="\n")
        lacking = sum(not all(own.string) or not own.string for own in catalogue if own.id)  # type: ignore[arg-type]
        print(f"{code}: {len(catalogue):,} messages, {lacking:,} still to translate")


if __name__ == "__main__":
    main()
