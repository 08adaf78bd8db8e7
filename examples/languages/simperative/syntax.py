"""The abstract syntax of Simperative, which the actions in simperative.y build."""

from __future__ import annotations

import json

from yacc import Node, Place

Value = int | bool | str
TYPES = {int: "int", bool: "bool", str: "string"}
MOST_DIGITS = 4000


class Literal(Node):
    value: Value


class Variable(Node):
    name: str


class Unary(Node):
    operator: str
    operand: Expression


class Binary(Node):
    operator: str
    left: Expression
    right: Expression


class Declaration(Node):
    name: str
    type: str
    value: Expression


class Assignment(Node):
    name: str
    value: Expression


class Call(Node):
    name: str
    bindings: list[Binding]


class If(Node):
    condition: Expression
    then: list[Command]
    otherwise: list[Command]


class While(Node):
    condition: Expression
    body: list[Command]


class Function(Node):
    name: str
    body: list[Command]


class Alias(Node):
    """`func name = original`, among a call's bindings."""

    name: str
    original: str


Expression = Literal | Variable | Unary | Binary
Command = Declaration | Assignment | Call | If | While
Binding = Declaration | Function | Alias


def number(at: Place, digits: str) -> Literal:
    if len(digits) > MOST_DIGITS:
        raise at.error(f"an int has at most {MOST_DIGITS} digits")
    return Literal(at, int(digits))


def text(at: Place, quoted: str) -> Literal:
    try:
        return Literal(at, json.loads(quoted, strict=False))
    except ValueError:
        raise at.error("this string has an unknown escape", help=r"write \\ for \ itself") from None
