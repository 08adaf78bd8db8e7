"""A program as its tokens and comments, with the little that is kept of their old layout."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from russell.syntax.kinds import BEFORE_LIST
from russell.syntax.token_rules import t_ignore
from russell.syntax.trees import leaves_of
from yacc.tree import Tree

OPENERS = ("LC", "PROGRAM_BEGIN")
CLOSERS = ("RC", "PROGRAM_END")


class Piece(NamedTuple):
    """A token, or the comments that stand side by side on one line.

    The braces of an array's list have the kinds LIST_LC and LIST_RC.
    """

    kind: str
    text: str
    starts_line: bool
    ends_line: bool
    follows_blank_line: bool

    @property
    def is_closing_comment(self) -> bool:
        """Whether it is a comment after which the line must end."""
        return self.kind == "COMMENT" and self.ends_line


def pieces_of(text: str) -> list[Piece]:
    """`text` has no syntax errors."""
    runs: list[list[Tree]] = []
    for leaf in leaves_of(text):
        last = runs[-1][-1] if runs else None
        if (
            last
            and last.symbol == leaf.symbol == "COMMENT"
            and "\n" not in text[last.end : leaf.start]
        ):
            runs[-1].append(leaf)
        else:
            runs.append([leaf])
    gaps = [text.count("\n", left[-1].end, right[0].start) for left, right in pairwise(runs)]
    pieces = [
        Piece(
            kind,
            " ".join(text[leaf.start : leaf.end].rstrip(t_ignore) for leaf in run),
            starts_line=before > 0,
            ends_line=after > 0,
            follows_blank_line=before > 1,
        )
        for run, kind, before, after in zip(runs, _kinds(runs), [1, *gaps], [*gaps, 1], strict=True)
    ]
    for index, (comment, closer) in enumerate(pairwise(pieces)):
        # The closing mark moves to the next line, which leaves the comment at the end of this one.
        if (
            comment.kind == "COMMENT"
            and not comment.ends_line
            and closer.kind in (*CLOSERS, "LIST_RC")
        ):
            is_alone = comment.starts_line or pieces[index - 1].kind in OPENERS
            pieces[index] = comment._replace(starts_line=is_alone, ends_line=True)
    return pieces


def _kinds(runs: list[list[Tree]]) -> Iterator[str]:
    last_token, in_list = "", False
    for run in runs:
        kind = run[0].symbol
        if kind == "LC" and last_token in BEFORE_LIST:
            kind, in_list = "LIST_LC", True
        elif kind == "RC" and in_list:
            kind, in_list = "LIST_RC", False
        if kind != "COMMENT":
            last_token = kind
        yield kind
