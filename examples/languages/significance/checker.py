"""Check that each variable is declared once, before its use, and assigned at most once."""

import syntax as ast
from reals import FUNCTIONS

from yacc import Place

# Each declared variable, with where it was assigned, if it has been.
Declared = dict[str, Place | None]


def check(program: list[ast.Statement], before: Declared) -> Declared:
    """What is declared after the program, given what was before it."""
    declared = dict(before)
    for statement in program:
        try:
            check_statement(statement, declared)
        except RecursionError:
            raise statement.at.error("this expression is nested too deeply") from None
    return declared


def check_statement(statement: ast.Statement, declared: Declared) -> None:
    match statement:
        case ast.Declaration(at, name):
            if name in declared:
                raise at.error(f"`{name}` is already declared")
            declared[name] = None
        case ast.Assignment(at, name, expression):
            check_expression(ast.Variable(at, name), declared)
            if first := declared[name]:
                raise at.error(f"`{name}` was assigned at {first}, and cannot change")
            check_expression(expression, declared)
            declared[name] = at
        case ast.Print(_, expression):
            check_expression(expression, declared)


def check_expression(expression: ast.Expression, declared: Declared) -> None:
    match expression:
        case ast.Variable(at, name) if name not in declared:
            raise at.error(f"`{name}` is not declared", help=f"declare it with {{{name} : real}}")
        case ast.Call(at, function, _) if function not in FUNCTIONS:
            raise at.error(f"there is no function `{function}`", help="use sin, cos or sqrt")
        case ast.Call(_, _, operand) | ast.Unary(_, _, operand):
            check_expression(operand, declared)
        case ast.Binary(_, _, left, right):
            check_expression(left, declared)
            check_expression(right, declared)
