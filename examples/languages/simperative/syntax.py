"""The abstract syntax of Simperative, which the actions in simperative.y build."""

from __future__ import annotations

import json
from dataclasses import dataclass

from yacc import Place

Value = int | bool | str
TYPES = {int: "int", bool: "bool", str: "string"}
MOST_DIGITS = 4000


@dataclass
class Literal:
    at: Place
    value: Value


@dataclass
class Variable:
    at: Place
    name: str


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
    type: str
    value: Expression


@dataclass
class Assignment:
    at: Place
    name: str
    value: Expression


@dataclass
class Call:
    at: Place
    name: str
    bindings: list[Binding]


@dataclass
class If:
    at: Place
    condition: Expression
    then: list[Command]
    otherwise: list[Command]


@dataclass
class While:
    at: Place
    condition: Expression
    body: list[Command]


@dataclass
class Function:
    at: Place
    name: str
    body: list[Command]


@dataclass
class Alias:
    """`func name = original`, among a call's bindings."""

    at: Place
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
