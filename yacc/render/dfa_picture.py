"""A lexer's DFA as DOT.

A small one has the textbook's circles. In a real lexer each letter of each keyword has an arrow
to the state for names, so a large one is drawn as a tree whose states list their other moves.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from yacc.lexing.dfa import Dfa, DfaState, Edge
from yacc.render import dot
from yacc.render.columns import HEADING_HEIGHT, Arrow, Box, in_columns, spanning_tree
from yacc.render.dfa_text import dfa_summary, note_heading
from yacc.render.wrapping import wrapped

if TYPE_CHECKING:
    from graphviz import Digraph

MAX_STATES = 2_000
MAX_ARROWS = 400  # where all are asked for

_NARROWING = "narrow it with --token NAME or --condition NAME"
_MOST_CIRCLES, _MOST_CROSS_ARROWS = 36, 14
_MOST_NOTES = 12
_LONGEST_CLASS = 48
_LINE_HEIGHT, _PADDING = 15, 6
_ARROW = {"color": dot.INK}


def dfa_picture(dfa: Dfa, title: str, *, all_arrows: bool = False) -> dot.Picture:
    dot.refuse_past(MAX_STATES, len(dfa.states), "states", _NARROWING)
    origins = list(dict.fromkeys(start.state for start in dfa.starts))
    parents = spanning_tree(
        origins, lambda number: (e.target for e in dfa.states[number].edges), len(dfa.states)
    )
    between = sum(edge.target != state.number for state in dfa.states for edge in state.edges)
    if all_arrows:
        dot.refuse_past(MAX_ARROWS, between, "arrows", f"drop --all-arrows, or {_NARROWING}")
    is_small = len(dfa.states) <= _MOST_CIRCLES and between - len(parents) <= _MOST_CROSS_ARROWS
    has_circles = is_small or all_arrows
    graph = _as_circles(dfa) if has_circles else _as_tree(dfa, parents)
    dot.add_caption(graph, title, _notes(dfa, has_circles))
    return dot.Picture(graph.source, _NARROWING)


def _start_names(dfa: Dfa) -> dict[int, str]:
    names: dict[int, list[str]] = {}
    for name, state in dfa.starts:
        names.setdefault(state, []).append(name if len(dfa.starts) > 1 else "start")
    return {state: dot.shortened(", ".join(listed), 60) for state, listed in names.items()}


def _characters(edge: Edge) -> str:
    return dot.shortened(edge.label, _LONGEST_CLASS)


def _as_circles(dfa: Dfa) -> Digraph:
    graph = dot.new_graph("dfa", rankdir="LR", nodesep="0.2", ranksep="0.35")
    graph.node_attr.update(shape="circle", width="0.42", height="0.42", margin="0.02")
    for number, name in _start_names(dfa).items():
        graph.node(f"start{number}", dot.label(dot.text(f"{name} ", dot.MUTED)), shape="plain")
        graph.edge(f"start{number}", str(number))
    for state in dfa.states:
        if not state.accepts:
            graph.node(str(state.number), dot.label(dot.text(str(state.number))))
            continue
        name = dot.text(f" {dot.shortened(state.label, 60)}", dot.BLUE, bold=True)
        graph.node(
            str(state.number),
            dot.label(dot.joined(dot.text(str(state.number)), name)),
            shape="box",
            style="rounded,filled",
            peripheries="2",
            height="0.34",
            margin="0.12,0.02",
            color=dot.BLUE,
            fillcolor=dot.PALE_BLUE,
        )
    for state in dfa.states:
        for edge in state.edges:
            arrow = Arrow(state.number, edge.target, _characters(edge), _ARROW)
            graph.edge(str(state.number), str(edge.target), arrow.label, color=dot.MUTED)
    return graph


def _as_tree(dfa: Dfa, parents: dict[int, int]) -> Digraph:
    boxes, arrows, start_names = {}, [], _start_names(dfa)
    for state in dfa.states:
        listed = [start_names[state.number]] if state.number in start_names else []
        for edge in state.edges:
            if parents.get(edge.target) == state.number:
                arrows.append(Arrow(state.number, edge.target, _characters(edge), _ARROW))
            else:
                listed.append(f"{_characters(edge)} → {edge.target}")
        boxes[state.number] = _box(state, listed)
    return in_columns("dfa", boxes, arrows)


def _box(state: DfaState, listed: list[str]) -> Box:
    name = f" {dot.shortened(state.label, 60)}" if state.accepts else ""
    heading = dot.joined(dot.text(str(state.number)), dot.text(name, dot.BLUE, bold=True))
    widths = [dot.text_width(line, dot.SMALL) for line in listed]
    width = round(max([dot.text_width(f"{state.number}{name}"), *widths])) + 2
    rows = [[dot.cell(heading, height=HEADING_HEIGHT - _PADDING, width=width)]]
    rows += [[dot.cell(dot.text(m, dot.MUTED, dot.SMALL), height=_LINE_HEIGHT)] for m in listed]
    border, edge, paper = (2, dot.BLUE, dot.PALE_BLUE) if state.accepts else (1, dot.LINE, "white")
    content = [[dot.cell(dot.table(rows, cellpadding=0), cellpadding=_PADDING - border)]]
    markup = dot.table(content, border=border, color=edge, bgcolor=paper, style="rounded")
    return Box(markup, width + 2 * _PADDING, HEADING_HEIGHT + _PADDING + _LINE_HEIGHT * len(listed))


def _notes(dfa: Dfa, has_circles: bool) -> Iterator[dot.Markup]:
    yield dot.text(dfa_summary(dfa), dot.MUTED)
    if not has_circles:
        yield dot.text("Loops and moves across the tree are listed in their state.", dot.MUTED)
    for note in dfa.notes[:_MOST_NOTES]:
        words = [dot.shortened(note_heading(note), 60), *note.message.split()]
        yield from (dot.text(line, dot.AMBER, dot.SMALL) for line in wrapped(words, 90))
    if (rest := len(dfa.notes) - _MOST_NOTES) > 0:
        yield dot.text(f"… and {rest} more, listed in the terminal", dot.AMBER, dot.SMALL)
