"""The one tree type: parse trees, abstract trees on display, and derivations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from yacc.source import Span

_Row = tuple[type["Tree"], int | None, dict[str, object]]  # class, number of children, the rest


class Tree:
    """A grammar symbol and what it derives.

    A token, or a nonterminal left unexpanded, has `children` None; an empty rule has none in
    the sequence. `text` is a token's source text. `start` and `end` are offsets in the source.
    """

    __slots__ = ("children", "end", "start", "symbol", "text")

    def __init__(
        self,
        symbol: str,
        children: Sequence[Tree] | None = None,
        text: str | None = None,
        start: int = 0,
        end: int = 0,
    ) -> None:
        self.symbol = symbol
        self.children = children
        self.text = text
        self.start = start
        self.end = end

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)

    def walk(self) -> Iterator[Tree]:
        """Every node, parents first and left to right, at any depth."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            if node.children:
                pending.extend(reversed(node.children))

    def leaves(self) -> Iterator[Tree]:
        """The tokens and unexpanded symbols, in source order."""
        return (node for node in self.walk() if node.children is None)

    def __reduce__(self) -> tuple[Callable[[list[_Row]], Tree], tuple[list[_Row]]]:
        """Flat rows, since pickle and deepcopy would recurse once for each level."""
        return _from_rows, ([_row(node) for node in self.walk()],)

    def __copy__(self) -> Tree:
        kind, _, fields = _row(self)
        return _node(kind, self.children, fields)

    def __repr__(self) -> str:
        if self.children is None:
            return f"<Tree {self.symbol}{'' if self.text is None else f' {self.text!r}'}>"
        return f"<Tree {self.symbol}: {' '.join(child.symbol for child in self.children)}>"


def _row(node: Tree) -> _Row:
    state: Any = node.__getstate__()  # a subclass's __dict__ or None, then the slots
    fields = {**(state[0] or {}), **state[1]}
    del fields["children"]
    return type(node), None if node.children is None else len(node.children), fields


def _node(kind: type[Tree], children: Sequence[Tree] | None, fields: dict[str, object]) -> Tree:
    node = kind.__new__(kind)
    node.children = children
    for name, value in fields.items():
        setattr(node, name, value)
    return node


def _from_rows(rows: list[_Row]) -> Tree:
    """Pickles name this function, so it keeps its name and its rows."""
    built: list[Tree] = []
    for kind, count, fields in reversed(rows):
        children = None if count is None else [built.pop() for _ in range(count)]
        built.append(_node(kind, children, fields))
    return built[0]
