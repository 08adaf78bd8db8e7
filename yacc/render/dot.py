"""The one visual style, and labels in which users' text stays text.

Every label is one of Graphviz's HTML-like labels, in a monospaced font: all such fonts are about
equally wide, so an SVG looks right on a machine with other fonts than the one that drew it.
"""

from __future__ import annotations

import html
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple, NewType

from yacc.render.text import PLAIN, display_width

if TYPE_CHECKING:
    from graphviz import Digraph

INK, MUTED, LINE, PANEL = "#1f2933", "#5b6773", "#8b96a1", "#eef1f4"
BLUE, PALE_BLUE = "#1b5ea6", "#e5effa"  # tokens and shifts
RED, PALE_RED = "#b3261e", "#fdeceb"  # conflicts and errors
AMBER, PALE_AMBER = "#8a5300", "#fff2d2"  # what to look at: a settled conflict, a difference

FONT = "DejaVu Sans Mono,Menlo,Liberation Mono,Courier New,monospace"
# Graphviz rounds a letter's width to whole pixels. At these sizes that changes nothing.
SMALL, NORMAL, LARGE = 10.0, 12.5, 15.0
_LETTER_WIDTH = 0.602

Markup = NewType("Markup", str)


class Picture(NamedTuple):
    dot: str
    narrowing: str  # how to ask for less, should it not fit a bitmap


class TooLargeError(Exception):
    """A picture would be too large. The message says how to ask for less."""


def refuse_past(limit: int, count: int, things: str, narrowing: str) -> None:
    if count > limit:
        raise TooLargeError(
            f"the picture would have {count:,} {things}, and the limit is {limit:,}; {narrowing}"
        )


def new_graph(name: str, **attributes: str) -> Digraph:
    from graphviz import Digraph

    font = {"fontname": FONT, "fontsize": str(NORMAL), "fontcolor": INK}
    return Digraph(
        name,
        graph_attr={**font, "bgcolor": "white", "pad": "0.25", **attributes},
        node_attr={**font, "color": LINE},
        edge_attr={**font, "color": LINE, "arrowsize": "0.7"},
    )


def text_width(words: str, size: float = NORMAL) -> float:
    """In points."""
    return display_width(words) * size * _LETTER_WIDTH


def shortened(words: str, most: int) -> str:
    """`words` with what cannot be shown spelt out, and no longer than `most`."""
    words = PLAIN.safe(words[: most + 1])
    return words if len(words) <= most else words[: most - 1] + "…"


def text(words: str, colour: str = INK, size: float = NORMAL, *, bold: bool = False) -> Markup:
    if not words:
        return Markup("")
    # Graphviz expands \N and its like even here, and XML has no place for two non-characters.
    safe = PLAIN.safe(words).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")
    markup = html.escape(safe.replace("\\", "\\\\"))
    if bold:
        markup = f"<b>{markup}</b>"
    font = f' color="{colour}"' * (colour != INK) + f' point-size="{size:g}"' * (size != NORMAL)
    return Markup(f"<font{font}>{markup}</font>" if font else markup)


def joined(*parts: Markup) -> Markup:
    return Markup("".join(parts))


def lines(rows: Iterable[Markup], align: str = "center") -> Markup:
    return Markup("".join(f'{row}<br align="{align}"/>' for row in rows))


def cell(content: Markup, **attributes: object) -> Markup:
    return Markup(f"<td{_attributes({'align': 'left', **attributes})}>{content}</td>")


def table(rows: Iterable[Iterable[Markup]], **attributes: object) -> Markup:
    settings = {"border": 0, "cellborder": 0, "cellspacing": 0, "cellpadding": 3, **attributes}
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    return Markup(f"<table{_attributes(settings)}>{body}</table>")


def label(content: Markup) -> str:
    return f"<{content}>" if content else ""


def add_caption(graph: Digraph, title: str, notes: Iterable[Markup] = ()) -> None:
    """A title above the picture, with a line for each note."""
    rows = [text(title, size=LARGE, bold=True), *notes, text(" ", size=SMALL)]
    caption = table(([cell(row)] for row in rows), cellpadding=2)
    graph.attr(label=label(caption), labelloc="t", labeljust="l")


def _attributes(values: dict[str, object]) -> str:
    return "".join(f' {name}="{value}"' for name, value in values.items())
