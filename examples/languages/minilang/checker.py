"""Minilang's static checks: names, types, printf's directives, and calls."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import kinds
import syntax as ast
from kinds import UNKNOWN, Kind

from yacc import Diagnostic

ARITHMETIC = {"+", "-", "*", "/", "%"}
COMPARISONS = {"==", "!=", "<", "<=", ">", ">="}


def check(program: list[ast.Statement]) -> list[Diagnostic]:
    """The warnings. An error is raised."""
    top = Scope()
    for statement in program:
        try:
            top.check([statement])
        except RecursionError:
            raise statement.at.error("this is nested too deeply") from None
    return top.warnings


@dataclass
class Scope:
    """What a list of statements can see. What it defines ends with it."""

    variables: dict[str, Kind] = field(default_factory=dict)
    functions: dict[str, ast.Function] = field(default_factory=dict)
    outer: dict[str, Kind] = field(default_factory=dict)  # these variables must keep their types
    results: dict[ast.Function, Kind] = field(default_factory=dict)
    warnings: list[Diagnostic] = field(default_factory=list)

    def block(self) -> Scope:
        variables, functions = dict(self.variables), dict(self.functions)
        return replace(self, variables=variables, functions=functions, outer=self.variables)

    def check(self, statements: Iterable[ast.Statement]) -> None:
        for statement in statements:
            match statement:
                case ast.Print(_, values):
                    self.kinds_of(values)
                case ast.Printf():
                    self.check_printf(statement)
                case ast.Assignment(_, name, value):
                    self.variables[name] = found = self.kind_of(value)
                    kinds.expect(value.at, self.outer.get(name, UNKNOWN), found)
                case ast.If(_, condition, then, otherwise):
                    self.check_block(condition, then)
                    self.block().check(otherwise)
                case ast.While(_, condition, body):
                    self.check_block(condition, body)
                case ast.For(_, first, condition, step, body):
                    (loop := self.block()).check([first])
                    loop.check_block(condition, [*body, step])
                case ast.Function():
                    self.check_function(statement)
                case ast.Call(at, name):
                    if self.resolve(statement).result:
                        hint = f"assign it, as in `x = ${name}(...)`"
                        raise at.error(f"`{name}` returns a value, which must be used", help=hint)

    def check_block(self, condition: ast.Expression, body: list[ast.Statement]) -> None:
        kinds.expect(condition.at, "int", self.kind_of(condition))
        self.block().check(body)

    def check_printf(self, printf: ast.Printf) -> None:
        if (wanted := len(printf.directives)) != len(printf.values):
            raise printf.at.error(f"this format takes {wanted} value(s), not {len(printf.values)}")
        for directive, value in zip(printf.directives, printf.values, strict=True):
            kinds.expect_for_directive(value.at, directive, self.kind_of(value))

    def check_function(self, function: ast.Function) -> None:
        if len(set(function.parameters)) < len(function.parameters):
            raise function.at.error(f"`{function.name}` has two parameters of one name")
        self.functions[function.name] = function
        parameters = dict.fromkeys(function.parameters, UNKNOWN)
        body = replace(self.block(), variables=parameters, outer={})
        body.check(function.body)
        if function.result:
            self.results[function] = body.kind_of(function.result)

    def resolve(self, call: ast.Call) -> ast.Function:
        if call.name not in self.functions:
            raise call.at.error(f"the function `{call.name}` is not defined here")
        call.function = self.functions[call.name]
        wanted, given = len(call.function.parameters), len(call.arguments)
        if wanted != given:
            raise call.at.error(f"`{call.name}` takes {wanted} argument(s), not {given}")
        self.kinds_of(call.arguments)
        return call.function

    def kinds_of(self, expressions: list[ast.Expression]) -> list[Kind]:
        return [self.kind_of(expression) for expression in expressions]

    def kind_of(self, expression: ast.Expression) -> Kind:
        match expression:
            case ast.Literal(_, str()):
                return "string"
            case ast.Literal() | ast.Get():
                return "int"
            case ast.Array(at, elements):
                return kinds.array_kind(at, self.kinds_of(elements))
            case ast.Variable(at, name):
                if name not in self.variables:
                    raise at.error(f"the variable `{name}` is not defined here")
                return self.variables[name]
            case ast.Element(at, array, index):
                return kinds.element_kind(at, self.kind_of(array), self.kind_of(index))
            case ast.Cast(at, to, operand):
                return kinds.cast_kind(at, to, self.kind_of(operand))
            case ast.Binary(_, operator, left, right):
                if operator in ARITHMETIC:
                    self.warn_of_precedence(expression)
                return kinds.binary_kind(expression, self.kind_of(left), self.kind_of(right))
            case ast.Call(at, name):
                if not (function := self.resolve(expression)).result:
                    raise at.error(f"a value is required here, and `{name}` returns none")
                return self.results.get(function, UNKNOWN)

    def warn_of_precedence(self, binary: ast.Binary) -> None:
        """`n % 2 == 0` means `n % (2 == 0)`, which few would guess."""
        for side in binary.left, binary.right:
            match side:
                case ast.Binary(at, operator, is_bracketed=False) if operator in COMPARISONS:
                    message = f"`{operator}` binds tighter than `{binary.operator}`"
                    self.warnings.append(at.warning(message, help="add brackets"))
