"""Run a checked Minilang program."""

import json
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import add, eq, floordiv, ge, gt, le, lt, mod, mul, ne, sub
from typing import Any

import kinds
import syntax as ast

from yacc import Place

Value = Any  # an int, a str, or a list of either
OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": add,
    "-": sub,
    "*": mul,
    "/": floordiv,
    "%": mod,
    "==": eq,
    "!=": ne,
    "<": lt,
    "<=": le,
    ">": gt,
    ">=": ge,
}
TOO_LARGE = 10**ast.MOST_DIGITS
LONGEST_STRING = 10_000_000


def run(program: list[ast.Statement]) -> None:
    top = Frame({}, input_words())
    for statement in program:
        try:
            top.execute([statement])
        except RecursionError:
            raise statement.at.error("this is nested too deeply") from None


def input_words() -> Iterator[str]:
    for line in sys.stdin.buffer:
        yield from line.decode("utf-8-sig", "replace").split()


@dataclass
class Frame:
    """One call of a function, or the top level."""

    variables: dict[str, Value]
    input: Iterator[str]

    def execute(self, statements: list[ast.Statement]) -> None:
        for statement in statements:
            match statement:
                case ast.Print(_, values):
                    print(*[as_text(self.evaluate(value)) for value in values], sep="")
                case ast.Printf():
                    self.printf(statement)
                case ast.Assignment(_, name, value):
                    self.variables[name] = self.evaluate(value)
                case ast.If(_, condition, then, otherwise):
                    self.execute(then if self.number(condition) else otherwise)
                case ast.While(_, condition, body):
                    while self.number(condition):
                        self.execute(body)
                case ast.For(_, first, condition, step, body):
                    self.execute([first])
                    while self.number(condition) == 1:
                        self.execute([*body, step])
                case ast.Call():
                    self.call(statement)

    def printf(self, printf: ast.Printf) -> None:
        values = []
        for directive, expression in zip(printf.directives, printf.values, strict=True):
            value = self.evaluate(expression)
            kinds.expect_for_directive(expression.at, directive, kind_of(value))
            values.append(value if directive == "%d" else as_text(value))
        print(printf.template % tuple(values), end="")

    def call(self, call: ast.Call) -> Value:
        function = call.function
        arguments = [self.evaluate(argument) for argument in call.arguments]
        frame = Frame(dict(zip(function.parameters, arguments, strict=True)), self.input)
        try:
            frame.execute(function.body)
            return frame.evaluate(function.result) if function.result else None
        except RecursionError:
            raise call.at.error("too many nested calls", help="does the recursion end?") from None

    def number(self, expression: ast.Expression) -> int:
        value: int = self.evaluate(expression)
        kinds.expect(expression.at, "int", kind_of(value))
        return value

    def evaluate(self, expression: ast.Expression) -> Value:
        match expression:
            case ast.Variable(_, name):
                return self.variables[name]
            case ast.Literal(_, value):
                return value
            case ast.Binary(_, "and", left, right):
                return 1 if self.number(left) and self.number(right) else 0
            case ast.Binary(_, "or", left, right):
                return 1 if self.number(left) or self.number(right) else 0
            case ast.Binary(_, _, left, right):
                return apply(expression, self.evaluate(left), self.evaluate(right))
            case ast.Array(at, elements):
                values = [self.evaluate(element) for element in elements]
                kinds.array_kind(at, [kind_of(value) for value in values])
                return values
            case ast.Element(at, array, index):
                return element(at, self.evaluate(array), self.number(index))
            case ast.Cast(at, to, operand):
                return cast(at, to, self.evaluate(operand))
            case ast.Call():
                return self.call(expression)
            case ast.Get(at):
                print(end="", flush=True)  # show any prompt first
                if (word := next(self.input, None)) is None:
                    raise at.error("there is no more input")
                return ast.integer(at, word)


def apply(binary: ast.Binary, left: Value, right: Value) -> Value:
    if kinds.binary_kind(binary, kind_of(left), kind_of(right)) == "string":
        return bounded(binary.at, f"{left}{right}")
    if binary.operator in ("/", "%") and right == 0:
        raise binary.at.error("division by zero")
    if abs(result := int(OPERATORS[binary.operator](left, right))) >= TOO_LARGE:
        raise binary.at.error(f"an int has at most {ast.MOST_DIGITS} digits")
    return result


def element(at: Place, array: Value, index: int) -> Value:
    kinds.expect(at, "array", kind_of(array))
    if index not in range(len(array)):
        raise at.error(f"index {index} is outside an array of {len(array)}")
    return array[index]


def cast(at: Place, to: str, value: Value) -> Value:
    kinds.cast_kind(at, to, kind_of(value))
    return ast.integer(at, str(value)) if to == "int" else bounded(at, as_text(value))


def bounded(at: Place, text: str) -> str:
    if len(text) > LONGEST_STRING:
        raise at.error(f"a string has at most {LONGEST_STRING:,} characters")
    return text


def kind_of(value: Value) -> kinds.Kind:
    return {int: "int", str: "string", list: "array"}[type(value)]


def as_text(value: Value) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list) else str(value)
