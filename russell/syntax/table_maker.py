"""Have PLY build its tables from the rules, and write them to tables.py.

Building them takes longer than a short program runs, so they are made ahead.
"""

from collections import defaultdict
from pathlib import Path

from ply import lex, yacc

from russell.syntax import grammar_rules, token_rules

_STARTS = (grammar_rules.start, "stmnt_list", "logic_expr")
_HEADER = '''"""PLY's tables. Made by `python -m russell.syntax.table_maker`; do not edit."""

# fmt: off
# ruff: noqa: E501
'''


def tables_text() -> str:
    lexer = lex.lex(module=token_rules)
    ((pattern, _),) = lexer.lexre
    parsers = {start: _parser_from(start) for start in _STARTS}
    lines = [_HEADER, f"TOKEN_PATTERN = {pattern.pattern!r}", ""]
    lines += "# The left side, length and action of each rule.", "RULES = ("
    for rule in parsers[grammar_rules.start].productions:
        lines.append(f"    {(rule.name, rule.len, rule.func or '')!r},")
    lines += ")", ""
    lines.append("# By start symbol and state: where the symbols lead. -N reduces by rule N.")
    lines.append("STATES = {")
    for start, parser in parsers.items():
        rows = (parser.action[state] | parser.goto[state] for state in sorted(parser.action))
        lines += f"    {start!r}: (", *(f"        {_grouped(row)!r}," for row in rows), "    ),"
    return "\n".join([*lines, "}", ""])


def _parser_from(start: str) -> yacc.LRParser:
    return yacc.yacc(
        module=grammar_rules,
        start=start,
        debug=False,
        write_tables=False,
        errorlog=yacc.NullLogger(),
    )


def _grouped(row: dict[str, int]) -> dict[int, str]:
    symbols = defaultdict(list)
    for symbol, target in sorted(row.items()):
        symbols[target].append(symbol)
    return {target: " ".join(names) for target, names in symbols.items()}


if __name__ == "__main__":
    Path(__file__).with_name("tables.py").write_text(tables_text(), encoding="utf-8")
