"""What the findings have in common: their place, and their way of listing names."""

from collections.abc import Sequence

from yacc.diagnostics import Diagnostic
from yacc.grammar import Grammar, Rule
from yacc.source import Span

_MOST_LISTED = 6


def warning(
    grammar: Grammar, span: Span, code: str, message: str, *notes: str, help: str = ""
) -> Diagnostic:
    return Diagnostic(message, grammar.source, span, "warning", code, notes=notes, help=help)


def place_of(rule: Rule) -> Span:
    """A rule's symbols, without the action that follows them."""
    spans = rule.symbol_spans
    return Span(spans[0].start, spans[-1].end) if spans else rule.span


def listed(names: Sequence[str], conjunction: str = "and") -> str:
    """`a, b and c`; a long list ends in `and 12 more`."""
    if len(names) > _MOST_LISTED:
        names = [*names[: _MOST_LISTED - 1], f"{len(names) - _MOST_LISTED + 1:,} more"]
    return (
        f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
    )
