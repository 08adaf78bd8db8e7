"""The abstract syntax of Minilang, which the actions in minilang.y build."""

from __future__ import annotations

import json
import re
from dataclasses import field

from yacc import Node, Place

MOST_DIGITS = 4000


class Literal(Node):
    value: int | str


class Array(Node):
    elements: list[Expression]


class Variable(Node):
    name: str


class Element(Node):
    array: Variable
    index: Expression


class Cast(Node):
    to: str
    operand: Expression


class Get(Node):
    """The next integer of the input."""


class Binary(Node):
    operator: str
    left: Expression
    right: Expression
    is_bracketed: bool = False
    joins: bool = False  # a `+` in a print statement, which may mix ints and strings


class Call(Node):
    name: str
    arguments: list[Expression]
    function: Function = field(init=False)  # set by the checker


class Print(Node):
    values: list[Expression]


class Printf(Node):
    template: str
    directives: list[str]
    values: list[Expression]


class Assignment(Node):
    name: str
    value: Expression


class If(Node):
    condition: Expression
    then: list[Statement]
    otherwise: list[Statement]


class While(Node):
    condition: Expression
    body: list[Statement]


class For(Node):
    first: Assignment
    condition: Expression
    step: Assignment
    body: list[Statement]


class Function(Node):
    name: str
    parameters: list[str]
    body: list[Statement]
    result: Expression | None


Expression = Literal | Array | Variable | Element | Cast | Get | Binary | Call
Statement = Print | Printf | Assignment | If | While | For | Function | Call


def integer(at: Place, text: str) -> int:
    if not re.fullmatch(r"\s*[-+]?[0-9]+\s*", text, re.ASCII):
        raise at.error(f"{text[:30]!r} is not an integer")
    if len(text.strip().lstrip("+-")) > MOST_DIGITS:
        raise at.error(f"an int has at most {MOST_DIGITS} digits")
    return int(text)


def unquoted(at: Place, quoted: str) -> str:
    try:
        return str(json.loads(quoted, strict=False))
    except ValueError:
        raise at.error("this string has an unknown escape", help=r"write \\ for \ itself") from None


def printf(at: Place, quoted: str, values: list[Expression]) -> Printf:
    # A % that begins no directive stands for itself.
    template = re.sub("%[sd%]?", lambda m: m[0].ljust(2, "%"), unquoted(at, quoted))
    directives = [found for found in re.findall("%.", template) if found != "%%"]
    return Printf(at, template, directives, values)


def for_loop(
    at: Place,
    first: Assignment,
    condition: Expression,
    step: Assignment | Expression,
    body: list[Statement],
) -> For:
    """A step that is an expression gives the loop variable's next value."""
    if not isinstance(step, Assignment):
        step = Assignment(step.at, first.name, step)
    return For(at, first, condition, step, body)


def bracketed(expression: Expression) -> Expression:
    if isinstance(expression, Binary):
        expression.is_bracketed = True
    return expression


def joining(values: list[Expression]) -> list[Expression]:
    for value in values:
        while isinstance(value, Binary) and value.operator == "+":
            value.joins, value = True, value.left
    return values
