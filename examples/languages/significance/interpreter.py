"""Run a checked Significance program."""

import math
from collections.abc import Callable

import syntax as ast
from reals import BINARY, FUNCTIONS, UNARY, Real

from yacc import Place


def run(program: list[ast.Statement], variables: dict[str, Real]) -> None:
    for statement in program:
        try:
            execute(statement, variables)
        except RecursionError:
            raise statement.at.error("this expression is nested too deeply") from None


def execute(statement: ast.Statement, variables: dict[str, Real]) -> None:
    match statement:
        case ast.Declaration(_, name):
            variables[name] = Real(0.0)
        case ast.Assignment(_, name, expression):
            variables[name] = evaluate(expression, variables)
        case ast.Print(_, expression):
            print(evaluate(expression, variables))


def evaluate(expression: ast.Expression, variables: dict[str, Real]) -> Real:
    match expression:
        case ast.Literal(_, value, uncertainty):
            return Real(value, uncertainty)
        case ast.Variable(_, name):
            return variables[name]
        case ast.Call(at, function, argument):
            return apply(at, FUNCTIONS[function], evaluate(argument, variables))
        case ast.Unary(_, operator, operand):
            return UNARY[operator](evaluate(operand, variables))
        case ast.Binary(at, operator, left, right):
            return apply(
                at, BINARY[operator], evaluate(left, variables), evaluate(right, variables)
            )


def apply(at: Place, operation: Callable[..., Real], *operands: Real) -> Real:
    """The operation's result, or an error where it has no finite one."""
    try:
        result = operation(*operands)
        if not all(map(math.isfinite, result)):
            raise OverflowError
    except ZeroDivisionError:
        raise at.error("division by zero") from None
    except OverflowError:
        raise at.error("the result is too large for a real") from None
    except ValueError:
        shown = " and ".join(map(str, operands))
        raise at.error(f"`{at.text}` has no real result for {shown}") from None
    return result
