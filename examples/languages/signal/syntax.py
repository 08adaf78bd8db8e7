"""The abstract syntax of Signal, which the actions in signal.y build."""

from __future__ import annotations

import re
from dataclasses import field

from values import BOOL, CHAR, FLOAT, INT, STRING, Type, Value, four_bytes  # noqa: F401 (BOOL)

from yacc import Node, Place

LONGEST_LIST = 1_000_000
ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", "'": "'", '"': '"'}


class Variable(Node):
    name: str
    type: Type
    is_global: bool = False  # set by the checker


class Literal(Node):
    type: Type
    value: Value


class ListLiteral(Node):
    elements: list[Expression]


class Name(Node):
    name: str
    variable: Variable = field(init=False)  # set by the checker


class Element(Node):
    of: Name
    index: Expression


class Call(Node):
    name: str
    arguments: list[Expression]


class Unary(Node):
    operator: str
    operand: Expression


class Binary(Node):
    operator: str
    left: Expression
    right: Expression


class Assignment(Node):
    target: Name | Element
    value: Expression


class Declaration(Node):
    variable: Variable
    value: Expression | None


class If(Node):
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement]


class Loop(Node):
    """A `for`, or without its first and third parts, a `while`."""

    first: Expression | None
    condition: Expression
    step: Expression | None
    body: list[Statement]


class Return(Node):
    value: Expression | None


class Function(Node):
    name: str
    result: Type
    parameters: list[Variable]
    body: list[Statement]


Expression = Literal | ListLiteral | Name | Element | Call | Unary | Binary | Assignment
Statement = Declaration | If | Loop | Return | Expression
Program = list[Function | Statement]


def list_type(at: Place, element: str, size: str) -> Type:
    count = int_literal(at, size).value
    if not 1 <= count <= LONGEST_LIST:
        raise at.error(f"a list has from 1 to {LONGEST_LIST:,} elements")
    return Type(element, count)


def int_literal(at: Place, text: str) -> Literal:
    try:
        return Literal(at, INT, int(text, 0))
    except ValueError:
        problem = "cannot begin with 0" if text[0] == "0" else "must fit in 32 bits"
        raise at.error(f"a decimal int {problem}") from None


def float_literal(at: Place, text: str) -> Literal:
    try:
        return Literal(at, FLOAT, four_bytes(float(text)))
    except OverflowError:
        raise at.error("this number is too large for a float") from None


def string_literal(at: Place, quoted: str) -> Literal:
    if not quoted.isascii():
        raise at.error("chars and strings hold only ASCII")
    text = re.sub(r"\\(.)", lambda escape: ESCAPES.get(escape[1], escape[0]), quoted[1:-1])
    return Literal(at, STRING, text)


def char_literal(at: Place, quoted: str) -> Literal:
    return Literal(at, CHAR, ord(string_literal(at, quoted).value))
