"""The abstract syntax of Significance, which the actions in significance.y build."""

from __future__ import annotations

import math
from dataclasses import dataclass

from yacc import Place


@dataclass
class Literal:
    at: Place
    value: float
    uncertainty: float


@dataclass
class Variable:
    at: Place
    name: str


@dataclass
class Call:
    at: Place
    function: str
    argument: Expression


@dataclass
class Unary:
    at: Place
    operator: str
    operand: Expression


@dataclass
class Binary:
    at: Place
    operator: str
    left: Expression
    right: Expression


@dataclass
class Declaration:
    at: Place
    name: str


@dataclass
class Assignment:
    at: Place
    name: str
    expression: Expression


@dataclass
class Print:
    at: Place
    expression: Expression


Expression = Literal | Variable | Call | Unary | Binary
Statement = Declaration | Assignment | Print


def literal(at: Place, value: str, uncertainty: str = "0") -> Literal:
    if math.isinf(float(value)) or math.isinf(float(uncertainty)):
        raise at.error("this number is too large for a real")
    return Literal(at, float(value), float(uncertainty))


def as_json(node: Statement | Expression) -> dict[str, object]:
    """One node, for json.dumps, which comes back here for the nodes inside it."""
    fields = {name: value for name, value in vars(node).items() if name != "at"}
    return {"node": type(node).__name__, "line": node.at.line, "column": node.at.column, **fields}
