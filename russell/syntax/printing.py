"""Write code out for a message or a title."""

from russell.syntax import ast

_LONGEST_QUOTE = 60


def quoted(text: str) -> str:
    """In backticks, cut short if it would swamp the message."""
    return f"`{text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + '...'}`"


def expression_text(expression: ast.Argument) -> str:
    """In the standard layout, at any depth."""
    parts: list[str] = []
    pending: list[ast.Argument | str] = [expression]
    while pending:
        match pending.pop():
            case str(text) | ast.Variable(text) | ast.ArrayName(text):
                parts.append(text)
            case ast.Boolean(value):
                parts.append("true" if value else "false")
            case ast.Element(array, index):
                parts.append(f"{array.name}[{index.value}]")
            case ast.Not(operand):
                pending += operand, "!"
            case ast.Binary(left, operator, right):
                pending += ")", right, f" {operator} ", left, "("
            case ast.Call(function, arguments):
                separated = [part for argument in arguments for part in (", ", argument)][1:]
                pending += ")", *reversed(separated), f"{function.name}("
    return "".join(parts)
