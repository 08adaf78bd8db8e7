"""Check a Simperative program's types before it runs.

Scope is dynamic, so any declaration of a name may be the one that a use meets. All of them must
therefore agree on its type.
"""

from collections.abc import Iterator, Sequence

import syntax as ast

# Each operator with the types of its operands, and the type of its result.
OPERATIONS: dict[tuple[str, ...], str] = {
    ("-", "int"): "int",
    ("not", "bool"): "bool",
    ("+", "string", "string"): "string",
    **{(operator, "int", "int"): "int" for operator in ("+", "-", "*")},
    **{(operator, "int", "int"): "bool" for operator in ("==", "!=", "<", "<=", ">", ">=")},
    **{(operator, "string", "string"): "bool" for operator in ("==", "!=")},
    **{(operator, "bool", "bool"): "bool" for operator in ("and", "or")},
}


def check(program: list[ast.Function]) -> None:
    refuse_repeats(program)
    checker = Checker()
    for node in walk(program):
        checker.declare(node)
    for node in walk(program):
        try:
            checker.check(node)
        except RecursionError:
            raise node.at.error("this expression is nested too deeply") from None


def walk(program: list[ast.Function]) -> Iterator[ast.Command | ast.Binding]:
    """Every function, command and binding, in source order."""
    pending: list[ast.Command | ast.Binding] = [*reversed(program)]
    while pending:
        yield (node := pending.pop())
        match node:
            case ast.Function(_, _, body) | ast.While(_, _, body):
                pending += reversed(body)
            case ast.If(_, _, then, otherwise):
                pending += reversed(then + otherwise)
            case ast.Call(_, _, bindings):
                pending += reversed(bindings)


def refuse_repeats(bindings: Sequence[ast.Binding]) -> None:
    seen = set()
    for binding in bindings:
        key = binding.name, isinstance(binding, ast.Declaration)
        if key in seen:
            raise binding.at.error(f"`{binding.name}` is defined twice")
        seen.add(key)


class Checker:
    def __init__(self) -> None:
        self.variables: dict[str, ast.Declaration] = {}
        self.functions: set[str] = set()

    def declare(self, node: ast.Command | ast.Binding) -> None:
        match node:
            case ast.Function(_, name) | ast.Alias(_, name):
                self.functions.add(name)
            case ast.Declaration(at, name, declared):
                first = self.variables.setdefault(name, node)
                if first.type != declared:
                    raise at.error(f"`{name}` is declared as {first.type} at {first.at}")

    def check(self, node: ast.Command | ast.Binding) -> None:
        match node:
            case ast.Declaration(at, name, _, value) | ast.Assignment(at, name, value):
                self.expect(self.type_of(ast.Variable(at, name)), value)
            case ast.If(_, condition) | ast.While(_, condition):
                self.expect("bool", condition)
            case ast.Call(at, name) | ast.Alias(at, _, name) if name not in self.functions:
                raise at.error(f"there is no function `{name}`")
            case ast.Call(_, _, bindings):
                refuse_repeats(bindings)

    def expect(self, wanted: str, expression: ast.Expression) -> None:
        if (found := self.type_of(expression)) != wanted:
            raise expression.at.error(f"expected {wanted}, found {found}")

    def type_of(self, expression: ast.Expression) -> str:
        match expression:
            case ast.Literal(_, value):
                return ast.TYPES[type(value)]
            case ast.Variable(at, name):
                if name not in self.variables:
                    raise at.error(f"there is no variable `{name}`")
                return self.variables[name].type
            case ast.Unary(at, operator, operand):
                operands = [self.type_of(operand)]
            case ast.Binary(at, operator, left, right):
                operands = [self.type_of(left), self.type_of(right)]
        if (operator, *operands) not in OPERATIONS:
            raise at.error(f"`{operator}` does not apply to {' and '.join(operands)}")
        return OPERATIONS[operator, *operands]
