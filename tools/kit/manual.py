"""The manual as one PDF, from the README and the pages that it lists."""

import json
import re
from typing import Any

import typst
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from ccvrp_core.export.fonts import font_folders

from .systems import ROOT

_START = """
#set document(title: "Relief Router")
#set page(paper: "a4", margin: 2cm, numbering: "1")
#set text(font: ("Noto Sans", "Noto Sans Arabic", "Noto Sans CJK JP"), size: 9.5pt)
#set table(stroke: (x: none, y: 0.3pt + gray), inset: 4pt)
#show table: set text(8.5pt)
#show table.cell.where(y: 0): strong
#show link: set text(rgb("#0B5CAD"))
#show raw.where(block: true): block.with(fill: luma(243), inset: 6pt, width: 100%)
#show heading: set block(above: 1.4em, below: 0.9em)
#outline(title: "Relief Router: the manual", depth: 2)
"""
_AROUND = {"strong": "#strong[{}]", "em": "#emph[{}]", "blockquote": "#quote(block: true)[{}]", "paragraph": "{}\n\n"}


def manual_pdf() -> bytes:
    readme = (ROOT / "README.md").read_text("utf-8")
    pages = dict.fromkeys(["README.md", *re.findall(r"^\| \[.*?\]\((docs/[\w-]+\.md)\)", readme, re.MULTILINE)])
    parser = MarkdownIt("commonmark").enable("table")
    chapters = (_Page(page).markup(SyntaxTreeNode(parser.parse((ROOT / page).read_text("utf-8")))) for page in pages)
    compile_: Any = typst.compile
    source = "\n#pagebreak()\n".join([_START, *chapters]).encode()
    return compile_(source, root=str(ROOT), font_paths=list(map(str, font_folders())), ignore_system_fonts=True)


def _string(text: object) -> str:
    return json.dumps(text, ensure_ascii=False)


class _Page:
    def __init__(self, path: str) -> None:
        self._folder, _, self._name = path.rpartition("/")

    def markup(self, node: SyntaxTreeNode) -> str:
        inner = [self.markup(child) for child in node.children]
        cells, inside = "".join(f"[{own}], " for own in inner), "".join(inner)
        match node.type:
            case "text" | "html_inline":
                return f"#{_string(node.content)};"
            case "softbreak" | "hardbreak":
                return " "
            case "code_inline" | "fence" | "code_block":
                return f"#raw({_string(node.content.rstrip())}, block: {str(node.block).lower()});"
            case "heading":
                words = "".join(own.content for own in node.walk() if own.type in ("text", "code_inline"))
                anchor = re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-")
                label = self._name if node.tag == "h1" else f"{self._name}#{anchor}"
                return f"#heading(level: {node.tag[1]})[{inside}]#label({_string(label)})\n\n"
            case "link":
                return self._link(str(node.attrs["href"]), inside)
            case "image":
                path = f"/{self._folder}/{node.attrs['src']}".replace("//", "/")
                return f"#image({_string(path)}, width: 100%);"
            case "bullet_list" | "ordered_list":
                return f"#{'list' if node.type == 'bullet_list' else 'enum'}({cells})\n\n"
            case "table":
                return f"#table(columns: {len(node.children[0].children[0].children)}, {inside})\n\n"
            case "tr":
                return cells
        return _AROUND.get(node.type, "{}").format(inside) + (";" if node.type in ("strong", "em") else "")

    def _link(self, target: str, words: str) -> str:
        """Point a link into the manual, where its target is a part of it."""
        if "://" in target:
            return f"#link({_string(target)})[{words}];"
        label = f"label({_string(self._name + target if target.startswith('#') else target.rpartition('/')[2])})"
        return f"#context(if query({label}).len() == 1 {{ link({label})[{words}] }} else [{words}]);"
