"""Gather typed lines into entries, and tell what kind each entry is."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Literal

from russell.syntax.kinds import BEFORE_LIST, CONDITIONAL, KEYWORDS
from russell.syntax.trees import leaves_of
from yacc.tree import Tree

_STATEMENT_SIGNS = KEYWORDS | {
    "SEMICOLON",
    "LC",
    "RC",
    "VAR_TYPE",
    "ASSIGNMENT_OP",
    "INPUT_SYMBOL",
    "OUTPUT_SYMBOL",
}
_SHORT_ENTRY = 50  # lines


def tokens_in(text: str) -> list[Tree]:
    return [leaf for leaf in leaves_of(text) if leaf.symbol != "COMMENT"]


def open_blocks(text: str) -> int:
    """How many more of `{` and `begin` there are than of `}` and `end`."""
    count = Counter(token.symbol for token in tokens_in(text))
    return count["LC"] + count["PROGRAM_BEGIN"] - count["RC"] - count["PROGRAM_END"]


def is_unfinished(text: str) -> bool:
    """Whether the entry goes on. Outside a block, an empty line always ends it."""
    leaves = leaves_of(text)
    kinds = [leaf.symbol for leaf in leaves if leaf.symbol != "COMMENT"]
    if open_blocks(text) > 0 or (leaves and not kinds and leaves[-1].text == "--"):
        return True
    if not kinds or not text.rpartition("\n")[2].strip() or kinds[-1] == "SEMICOLON":
        return False
    awaits_block = kinds[-1] == "RP" and (kinds[0] in CONDITIONAL or kinds[0] == "FOR_EACH")
    return awaits_block or kinds.count("LP") > kinds.count("RP") or kinds[-1] == "DOUBLE_COLUMN"


def entries_in(lines: Iterable[str]) -> Iterator[str]:
    """Each entry, as soon as its last line has come."""
    held: list[str] = []
    depth = 0
    for line in lines:
        held.append(line.rstrip("\r\n"))
        # Reading a long entry again at every line would take quadratic time.
        depth += open_blocks(line)
        if (len(held) <= _SHORT_ENTRY or depth <= 0) and not is_unfinished(text := "\n".join(held)):
            held, depth = [], 0
            yield text
    if held:
        yield "\n".join(held)


def pasted_entries(text: str) -> list[str]:
    """With all the lines at hand, an `else` or a `{` may start a line of its own."""
    entries: list[str] = []
    for entry in entries_in(text.split("\n")):
        first = [token.symbol for token in tokens_in(entry)[:1]]
        if entries and first in (["ELSE"], ["ELSEIF"], ["LC"]):
            entries[-1] += "\n" + entry
        else:
            entries.append(entry)
    return entries


def kind_of(tokens: list[Tree]) -> Literal["program", "statements", "formula"]:
    kinds = {token.symbol for token in tokens}
    if "PROGRAM_BEGIN" in kinds:
        return "program"
    return "statements" if kinds & _STATEMENT_SIGNS else "formula"


def with_last_semicolon(text: str, tokens: list[Tree]) -> str:
    """At the prompt, the `;` that would end an entry may be left out."""
    last = tokens[-1]
    braces = [index for index, token in enumerate(tokens[:-1]) if token.symbol in ("LC", "RC")]
    opening = braces[-1] if braces and tokens[braces[-1]].symbol == "LC" else 0
    ends_list = opening > 0 and tokens[opening - 1].symbol in BEFORE_LIST
    if last.symbol in ("SEMICOLON", "STRAY", "LC") or (last.symbol == "RC" and not ends_list):
        return text
    is_in_string = any(token.text == '"' for token in tokens)
    return text if is_in_string else f"{text[: last.end]};{text[last.end :]}"
