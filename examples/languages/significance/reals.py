"""Numbers with an uncertainty, and how each operation propagates it."""

import math
from collections.abc import Callable
from typing import NamedTuple


class Real(NamedTuple):
    value: float
    uncertainty: float = 0.0

    def __str__(self) -> str:
        return " +/- ".join(map(digits, self if self.uncertainty else [self.value]))


def digits(number: float) -> str:
    """Fifteen digits, so that 0.1 + 0.2 shows as 0.3."""
    text = f"{number:z.15g}"
    return f"{text}.0" if text.lstrip("-").isdigit() else text


# The relative uncertainties are multiplied out, so that an operand of 0 divides nothing.
def multiply(a: Real, b: Real) -> Real:
    return Real(a.value * b.value, math.hypot(a.uncertainty * b.value, b.uncertainty * a.value))


def divide(a: Real, b: Real) -> Real:
    quotient = a.value / b.value
    return Real(quotient, math.hypot(a.uncertainty, b.uncertainty * quotient) / abs(b.value))


def remainder(a: Real, b: Real) -> Real:
    if b.value == 0:
        raise ZeroDivisionError
    return Real(math.fmod(a.value, b.value))


def square_root(x: Real) -> Real:
    root = math.sqrt(x.value)
    if root == 0 and x.uncertainty:
        raise ValueError  # the slope is infinite there
    return Real(root, x.uncertainty / (2 * root) if x.uncertainty else 0.0)


BINARY: dict[str, Callable[[Real, Real], Real]] = {
    "+": lambda a, b: Real(a.value + b.value, math.hypot(a.uncertainty, b.uncertainty)),
    "-": lambda a, b: Real(a.value - b.value, math.hypot(a.uncertainty, b.uncertainty)),
    "*": multiply,
    "/": divide,
    "%": remainder,
    "**": lambda a, b: Real(math.pow(a.value, b.value)),
    "//": lambda a, b: Real(math.pow(a.value, 1 / b.value)),
}

UNARY: dict[str, Callable[[Real], Real]] = {
    "+": lambda x: x,
    "-": lambda x: Real(-x.value, x.uncertainty),
}

FUNCTIONS: dict[str, Callable[[Real], Real]] = {
    "sin": lambda x: Real(math.sin(x.value), abs(math.cos(x.value)) * x.uncertainty),
    "cos": lambda x: Real(math.cos(x.value), abs(math.sin(x.value)) * x.uncertainty),
    "sqrt": square_root,
}
