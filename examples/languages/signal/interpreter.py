"""Run a checked Signal program."""

from copy import copy
from dataclasses import dataclass

import syntax as ast
from values import ARITHMETIC, COMPARISONS, PRINTERS, VOID, Value, four_bytes

from yacc import Place


def run(program: ast.Program) -> None:
    top = Frame({item.name: item for item in program if isinstance(item, ast.Function)}, {}, {})
    for item in program:
        try:
            if not isinstance(item, ast.Function):
                top.execute([item])
        except RecursionError:
            raise item.at.error("this is nested too deeply") from None


class Returned(Exception):
    """Carries a function's result out of the statements around its `return`."""


@dataclass
class Frame:
    """One call of a function, or the top level."""

    functions: dict[str, ast.Function]
    globals: dict[str, Value]
    locals: dict[str, Value]

    def execute(self, statements: list[ast.Statement]) -> None:
        for statement in statements:
            match statement:
                case ast.Declaration(_, variable, value):
                    if value:
                        self.store(variable, self.evaluate(value))
                case ast.If(_, condition, then, otherwise):
                    self.execute(then if self.evaluate(condition) else otherwise)
                case ast.Loop(_, first, condition, step, body):
                    self.execute([first] if first else [])
                    while self.evaluate(condition):
                        self.execute([*body, step] if step else body)
                case ast.Return(_, value):
                    raise Returned(self.evaluate(value) if value else None)
                case _:
                    self.evaluate(statement)

    def evaluate(self, expression: ast.Expression) -> Value:
        match expression:
            case ast.Name():
                return copy(self.load(expression.variable))  # a list is a value like any other
            case ast.Literal(_, _, value):
                return value
            case ast.Binary(_, "&&", left, right):
                return self.evaluate(left) and self.evaluate(right)
            case ast.Binary(_, "||", left, right):
                return self.evaluate(left) or self.evaluate(right)
            case ast.Binary(at, operator, left, right):
                return apply(at, operator, self.evaluate(left), self.evaluate(right))
            case ast.Unary(_, operator, operand):
                value = self.evaluate(operand)
                return not value if operator == "!" else four_bytes(-value)
            case ast.ListLiteral(_, elements):
                return [self.evaluate(element) for element in elements]
            case ast.Element(_, of):
                index = self.index(expression)
                return self.load(of.variable)[index]
            case ast.Assignment(_, target, value):
                return self.assign(target, self.evaluate(value))
            case ast.Call(at, name, arguments):
                return self.call(at, name, [self.evaluate(argument) for argument in arguments])

    def assign(self, target: ast.Name | ast.Element, value: Value) -> Value:
        if isinstance(target, ast.Name):
            self.store(target.variable, copy(value))
        else:
            index = self.index(target)
            self.load(target.of.variable)[index] = value
        return value

    def index(self, element: ast.Element) -> int:
        index: int = self.evaluate(element.index)
        if index not in range((whole := element.of.variable.type).size or 0):
            raise element.at.error(f"index {index} is outside this {whole}")
        return index

    def load(self, variable: ast.Variable) -> Value:
        values = self.globals if variable.is_global else self.locals
        if variable.name not in values:
            values[variable.name] = variable.type.zero()
        return values[variable.name]

    def store(self, variable: ast.Variable, value: Value) -> None:
        (self.globals if variable.is_global else self.locals)[variable.name] = value

    def call(self, at: Place, name: str, arguments: list[Value]) -> Value:
        if name in PRINTERS:
            _, spell = PRINTERS[name]
            return print(spell(arguments[0]))
        function = self.functions[name]
        frame = Frame(self.functions, self.globals, {})
        for parameter, argument in zip(function.parameters, arguments, strict=True):
            frame.store(parameter, argument)
        try:
            frame.execute(function.body)
        except Returned as returned:
            return returned.args[0]
        except RecursionError:
            raise at.error("too many nested calls", help="does the recursion end?") from None
        if function.result != VOID:
            raise function.at.error(f"`{name}` ended without returning {function.result}")
        return None


def apply(at: Place, operator: str, left: Value, right: Value) -> Value:
    if operator in COMPARISONS:
        return COMPARISONS[operator](left, right)
    try:
        return four_bytes(ARITHMETIC[operator](left, right))
    except ZeroDivisionError:
        raise at.error("division by zero") from None
    except OverflowError:
        raise at.error("the result is too large for a float") from None
