"""Step through the parser's own table, on a stack that can be kept and tried again."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from russell.syntax.engine import parse_table
from russell.syntax.errors.words import END, Word
from russell.syntax.kinds import STATEMENT_ENDS
from russell.syntax.tables import RULES
from russell.syntax.token_rules import tokens


class Stack:
    """A parser's configuration. Taking a token makes a new one and leaves this one as it is."""

    __slots__ = ("below", "state", "table")

    def __init__(self, table: dict[int, dict[str, int]], state: int, below: Stack | None) -> None:
        self.table = table
        self.state = state
        self.below = below or self

    @classmethod
    def at_start_of(cls, nonterminal: str) -> Stack:
        return cls(parse_table(nonterminal), 0, None)

    def take(self, kind: str) -> Stack | None:
        """The configuration after a token, or None if the token cannot come next."""
        table, top = self.table, self
        while (action := table[top.state].get(kind)) is not None:
            if action >= 0:
                return Stack(table, action, top)
            name, length, _ = RULES[-action]
            for _ in range(length):
                top = top.below
            top = Stack(table, table[top.state][name], top)
        return None

    def take_all(self, words: Iterable[Word]) -> Stack | None:
        stack = self
        for word in words:
            if word.type:
                if (following := stack.take(word.type)) is None:
                    return None
                if word.type == END:
                    return following
                stack = following
        return stack

    def expected(self) -> list[str]:
        return [kind for kind in (*tokens, END) if self.take(kind)]


class Progress(NamedTuple):
    """How far a statement went."""

    stack: Stack
    taken: int  # how many of its words
    is_complete: bool


def read_statement(stack: Stack, words: Iterable[Word]) -> Progress:
    """Take words up to the next `;`, brace of a block, `begin` or `end`, or the first error."""
    in_list = False
    taken = 0
    for word in words:
        if (following := stack.take(word.type)) is None:
            break
        stack, taken = following, taken + 1
        if word.type == "LC" and not stack.take("BREAK"):
            in_list = True
        elif word.type == "RC" and in_list:
            in_list = False
        elif word.type in STATEMENT_ENDS or word.type == END:
            return Progress(stack, taken, True)
    return Progress(stack, taken, False)
