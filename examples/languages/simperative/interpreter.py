"""Run a checked Simperative program in its one environment."""

import json
from collections.abc import Callable, Iterator
from operator import add, eq, ge, gt, le, lt, mul, ne, neg, not_, sub
from typing import Any

import syntax as ast

from yacc import Place

UNARY: dict[str, Callable[[Any], ast.Value]] = {"-": neg, "not": not_}
BINARY: dict[str, Callable[[Any, Any], ast.Value]] = {
    "+": add,
    "-": sub,
    "*": mul,
    "==": eq,
    "!=": ne,
    "<": lt,
    "<=": le,
    ">": gt,
    ">=": ge,
}
TOO_LARGE = 10**ast.MOST_DIGITS
LONGEST_STRING = 10_000_000


def run(program: list[ast.Function]) -> None:
    environment = Environment(program)
    environment.call(ast.Call(program[0].at, program[0].name, []))
    for line in environment.lines():
        print(line)


class Environment:
    def __init__(self, program: list[ast.Function]) -> None:
        self.functions = {function.name: function for function in program}
        self.variables: dict[str, ast.Value] = {}

    def lines(self) -> Iterator[str]:
        """The ints, then the bools, then the strings."""
        for kind, type_name in ast.TYPES.items():
            for name, value in self.variables.items():
                if type(value) is kind:
                    yield f"{type_name} {name} = {json.dumps(value, ensure_ascii=False)}"

    def call(self, call: ast.Call) -> None:
        function = self.function(call.at, call.name)  # before the bindings can define it
        try:
            self.bind(call.bindings)
            self.execute(function.body)
        except RecursionError:
            raise call.at.error("too many nested calls", help="does the recursion end?") from None

    def bind(self, bindings: list[ast.Binding]) -> None:
        """All at once, so that `swap(int a = b, int b = a)` swaps."""
        variables, functions = {}, {}
        for binding in bindings:
            match binding:
                case ast.Declaration(_, name, _, value):
                    variables[name] = self.evaluate(value)
                case ast.Function(_, name):
                    functions[name] = binding
                case ast.Alias(at, name, original):
                    functions[name] = self.function(at, original)
        self.variables |= variables
        self.functions |= functions

    def execute(self, commands: list[ast.Command]) -> None:
        for command in commands:
            match command:
                case ast.Declaration(_, name, _, value):
                    self.variables[name] = self.evaluate(value)
                case ast.Assignment(at, name, value):
                    self.variable(at, name)
                    self.variables[name] = self.evaluate(value)
                case ast.Call():
                    self.call(command)
                case ast.If(_, condition, then, otherwise):
                    self.execute(then if self.evaluate(condition) else otherwise)
                case ast.While(_, condition, body):
                    while self.evaluate(condition):
                        self.execute(body)

    def evaluate(self, expression: ast.Expression) -> ast.Value:
        match expression:
            case ast.Literal(_, value):
                return value
            case ast.Variable(at, name):
                return self.variable(at, name)
            case ast.Unary(_, operator, operand):
                return UNARY[operator](self.evaluate(operand))
            case ast.Binary(_, "and", left, right):
                return self.evaluate(left) and self.evaluate(right)
            case ast.Binary(_, "or", left, right):
                return self.evaluate(left) or self.evaluate(right)
            case ast.Binary(at, operator, left, right):
                return bounded(at, BINARY[operator](self.evaluate(left), self.evaluate(right)))

    def variable(self, at: Place, name: str) -> ast.Value:
        if name not in self.variables:
            raise at.error(f"the variable `{name}` has not been defined yet")
        return self.variables[name]

    def function(self, at: Place, name: str) -> ast.Function:
        if name not in self.functions:
            raise at.error(f"the function `{name}` has not been defined yet")
        return self.functions[name]


def bounded(at: Place, value: ast.Value) -> ast.Value:
    if isinstance(value, int) and abs(value) >= TOO_LARGE:
        raise at.error(f"an int has at most {ast.MOST_DIGITS} digits")
    if isinstance(value, str) and len(value) > LONGEST_STRING:
        raise at.error(f"a string has at most {LONGEST_STRING:,} characters")
    return value
