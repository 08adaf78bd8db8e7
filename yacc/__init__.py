"""A grammar toolchain for lex, yacc and PLY files.

    parser = yacc.Parser("calc.y", "calc.l")
    tree = parser.parse("1 + 2")

The names in `__all__` are the public API. The modules inside the package may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Audit",
    "Diagnostic",
    "DiagnosticError",
    "Node",
    "ParseError",
    "Parser",
    "Place",
    "Source",
    "Span",
    "Tree",
    "UnreadableFileError",
    "exit_on_error",
    "read_source",
]

if TYPE_CHECKING:
    from yacc.api import ParseError, Parser
    from yacc.api_exit import exit_on_error
    from yacc.conflicts.results import Audit
    from yacc.diagnostics import Diagnostic, DiagnosticError
    from yacc.parsing.node import Node
    from yacc.parsing.place import Place
    from yacc.source import Source, Span, UnreadableFileError, read_source
    from yacc.tree import Tree
else:
    # Every command imports this package, so each name is loaded only when it is first used.
    _HOMES = {
        "Audit": "conflicts.results",
        "Diagnostic": "diagnostics",
        "DiagnosticError": "diagnostics",
        "Node": "parsing.node",
        "ParseError": "api",
        "Parser": "api",
        "Place": "parsing.place",
        "Source": "source",
        "Span": "source",
        "Tree": "tree",
        "UnreadableFileError": "source",
        "exit_on_error": "api_exit",
        "read_source": "source",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'yacc' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"yacc.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
