"""Guess why a name is not declared, and say what to do about it."""

from collections.abc import Iterable, Mapping

from russell.checker.misfits import quoted
from russell.checker.symbols import FunctionSymbol, Name, Symbol
from russell.syntax import ast
from yacc.diagnostics import Diagnostic, Edit, likely_spelling
from yacc.source import Source, Span

_KINDS = {ast.Variable: "variable", ast.ArrayName: "array", ast.FunctionName: "function"}


def undeclared(
    source: Source, name: Name, visible: Mapping[str, Symbol], assigned_by: ast.Statement | None
) -> Diagnostic:
    """The error, with a correction drawn from the names that are visible."""
    error = Diagnostic(
        f"the {_KINDS[type(name)]} {quoted(name.name)} is not declared",
        source,
        name.span,
        code="undeclared-name",
    )
    advice, edit = (
        _constant(name, assigned_by)
        or _other_prefix(name, visible)
        or _misspelling(name, visible)
        or _declaration(name, assigned_by)
    )
    return error._replace(help=advice, edits=(edit,) if edit else ())


def out_of_reach(
    error: Diagnostic, user: FunctionSymbol | None, namesakes: Iterable[Symbol]
) -> Diagnostic:
    """Point to a declaration of the very name that the place of `error` cannot see."""
    at = error.span.start
    nearest = min(namesakes, key=lambda symbol: abs(symbol.node.start - at), default=None)
    if nearest is None or nearest.owner not in _enclosing(user):
        return error
    line = error.source.position(nearest.node.start)[0]
    if nearest.node.start > at:
        note = f"it is declared on line {line}, and a name is visible only after its declaration"
        advice = "move the declaration up"
        if user is not None and not isinstance(nearest, FunctionSymbol):
            advice = f"pass it to {quoted(user.name)} as an argument"
    elif line == error.line:
        note = "a name is visible only from the end of its declaration to the end of its block"
        advice = "declare it earlier"
    else:
        note = f"the one declared on line {line} is visible only to the end of its block"
        advice = "declare it before that block"
    return error._replace(notes=(note,), help=advice, edits=())


def _enclosing(function: FunctionSymbol | None) -> list[FunctionSymbol | None]:
    chain = [function]
    while function is not None:
        function = function.owner
        chain.append(function)
    return chain


_Advice = tuple[str, Edit | None]


def _constant(name: Name, assigned_by: ast.Statement | None) -> _Advice | None:
    word = name.name.lower()
    if word in ("true", "false") and assigned_by is None:
        return f"write `{word}` in lower case", Edit(name.span, word)
    return None


def _other_prefix(name: Name, visible: Mapping[str, Symbol]) -> _Advice | None:
    bare = name.name.rpartition(":")[2]
    if not isinstance(name, ast.Variable):
        others = [visible[other] for other in (f"A:{bare}", f"F:{bare}", bare) if other in visible]
        if not others:
            return None
        return f"{quoted(others[0].name)} is declared, but the prefix is part of a name", None
    if (array := f"A:{bare}") in visible:
        advice = f"did you mean the array {quoted(array)}? An array's name starts with `A:`"
        return advice, Edit(name.span, array)
    if isinstance(function := visible.get(f"F:{bare}"), FunctionSymbol):
        call = f"{function.name}({', '.join(symbol.name for symbol in function.parameters)})"
        advice = f"did you mean to call {quoted(function.name)}? A function's name starts with `F:`"
        return advice, Edit(name.span, call)
    return None


def _misspelling(name: Name, visible: Mapping[str, Symbol]) -> _Advice | None:
    prefix, colon, bare = name.name.rpartition(":")
    # Without its prefix, or `A:x` would look like `A:y`.
    candidates = [
        other.rpartition(":")[2]
        for other, symbol in visible.items()
        if type(symbol.node) is type(name)
    ]
    if not prefix:
        candidates += "true", "false"
    close = likely_spelling(bare, candidates)
    if close is None:
        return None
    meant = prefix + colon + close
    return f"did you mean {quoted(meant)}?", Edit(name.span, meant)


def _declaration(name: Name, assigned_by: ast.Statement | None) -> _Advice:
    if isinstance(assigned_by, ast.Assignment):
        return "to declare it here, start with `$bool`", _insertion(name.start, "$bool ")
    if isinstance(assigned_by, ast.ArrayAssignment):
        items = assigned_by.items
        size = str(len(items.children()))
        return "to declare it here, put its size before the list", _insertion(items.start, size)
    if isinstance(name, ast.FunctionName):
        return "declare a function above its first call", None
    example = f"$bool {name.name};" if isinstance(name, ast.Variable) else f"{name.name} = 8;"
    return f"declare it first, as in {quoted(example)}", None


def _insertion(offset: int, text: str) -> Edit:
    return Edit(Span(offset, offset), text)
