"""The abstract syntax of Significance, which the actions in significance.y build."""

from __future__ import annotations

import math

from yacc import Node, Place


class Literal(Node):
    value: float
    uncertainty: float


class Variable(Node):
    name: str


class Call(Node):
    function: str
    argument: Expression


class Unary(Node):
    operator: str
    operand: Expression


class Binary(Node):
    operator: str
    left: Expression
    right: Expression


class Declaration(Node):
    name: str


class Assignment(Node):
    name: str
    expression: Expression


class Print(Node):
    expression: Expression


Expression = Literal | Variable | Call | Unary | Binary
Statement = Declaration | Assignment | Print


def literal(at: Place, value: str, uncertainty: str = "0") -> Literal:
    if math.isinf(float(value)) or math.isinf(float(uncertainty)):
        raise at.error("this number is too large for a real")
    return Literal(at, float(value), float(uncertainty))


def as_json(node: Node) -> dict[str, object]:
    """One node, for json.dumps, which comes back here for the nodes inside it."""
    fields = {name: value for name, value in vars(node).items() if name != "at"}
    return {"node": type(node).__name__, "line": node.at.line, "column": node.at.column, **fields}
