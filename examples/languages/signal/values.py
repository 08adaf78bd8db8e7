"""Signal's types and values, and arithmetic in four bytes."""

import math
from collections.abc import Callable
from ctypes import c_float, c_int32
from operator import add, eq, ge, gt, le, lt, mul, ne, sub
from typing import Any, NamedTuple

# A char is held as its ASCII code, and a list as a Python list.
Value = Any


class Type(NamedTuple):
    name: str
    size: int | None = None  # for a list, whose elements are of the named type

    def __str__(self) -> str:
        return self.name if self.size is None else f"list {self.name}[{self.size}]"

    def zero(self) -> Value:
        """What a variable holds until it is assigned."""
        value = {"int": 0, "float": 0.0, "bool": False, "char": 0, "string": ""}[self.name]
        return value if self.size is None else [value] * self.size


INT, FLOAT, BOOL, CHAR, STRING, VOID = map(Type, ["int", "float", "bool", "char", "string", "void"])


def four_bytes(number: float) -> float:
    """Wrap an int around, or round a float. Raises OverflowError."""
    if isinstance(number, int):
        return c_int32(number).value
    if math.isinf(rounded := c_float(number).value):
        raise OverflowError
    return rounded


def divide(a: float, b: float) -> float:
    return int(a / b) if isinstance(a, int) else a / b


def remainder(a: float, b: float) -> float:
    if b == 0:
        raise ZeroDivisionError
    return type(a)(math.fmod(a, b))


def float_text(number: float) -> str:
    """The fewest digits that give back the same float."""
    candidates = (float(f"{number:.{digits}g}") for digits in range(1, 10))
    return str(next(short for short in candidates if c_float(short).value == number))


Operations = dict[str, Callable[[Value, Value], Value]]
ARITHMETIC: Operations = {"+": add, "-": sub, "*": mul, "/": divide, "%": remainder}
COMPARISONS: Operations = {"<": lt, ">": gt, "<=": le, ">=": ge, "==": eq, "!=": ne}

# Each print function's parameter type, and how it spells a value.
PRINTERS: dict[str, tuple[Type, Callable[[Value], str]]] = {
    "printi": (INT, str),
    "printf": (FLOAT, float_text),
    "printb": (BOOL, lambda value: "true" if value else "false"),
    "printc": (CHAR, chr),
    "prints": (STRING, str),
    "print": (STRING, str),
}
