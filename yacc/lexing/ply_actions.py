"""Follow the body of a PLY `t_` function, as far as it decides the token."""

from __future__ import annotations

import ast
from collections.abc import Callable, KeysView, Sequence
from itertools import islice

from yacc.lexing.actions import (
    OPERATIONS,
    TEXT,
    Apply,
    Assign,
    Command,
    CommandName,
    Constant,
    Expression,
    If,
    Reading,
    Step,
    Steps,
    Table,
    TokenName,
    Unknown,
    Variable,
    apply,
    ends,
    given_up,
    walk_expression,
)
from yacc.readers.python_expressions import Evaluator
from yacc.readers.python_values import Function, Scope

_MAX_STATEMENTS = 2_000
_MAX_DEPTH = 50
_MAX_EXPRESSION_PARTS = 400
_NONE = Constant(0)
_SIGNS: dict[type[ast.AST], str] = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Is: "==",
    ast.IsNot: "!=",
    ast.In: "in",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Add: "+",
    ast.Sub: "-",
    ast.And: "and",
    ast.Or: "or",
}
_LEXER_CALLS: dict[str, CommandName] = {
    "begin": "begin",
    "push_state": "push",
    "pop_state": "pop",
    "skip": "advance",
}
_EXITS = ("exit", "sys.exit", "quit", "os._exit")
_Known = dict[str, Expression]  # by its source text, the value of each local and token field


class ActionReader:
    """The token's fields and the locals are tracked by value; the lexer's fields are variables."""

    def __init__(
        self, node: ast.FunctionDef, scope: Scope, name_token: Callable[[str], str]
    ) -> None:
        self.initial_values: dict[str, Expression] = {}
        self._body = node.body
        self._scope = scope
        self._name_token = name_token
        self._token = node.args.args[-1].arg if node.args.args else "t"
        self._globals = {n for s in ast.walk(node) if isinstance(s, ast.Global) for n in s.names}
        self._budget = _MAX_STATEMENTS
        self._usual = Command("skip")

    def steps(self, token: str) -> Steps:
        known: _Known = {f"{self._token}.type": Constant(token), f"{self._token}.value": TEXT}
        if token == "error":  # its value is all the rest of the text
            known[f"{self._token}.value"] = Unknown("the rest of the text")
            known[f"{self._token}.value[0]"] = TEXT
        elif token != "eof":
            self._usual = Command("return", TokenName(self._name_token(token)))
        try:
            return self._block(self._body, known, 0)
        except RecursionError:
            return self._returning(Unknown("code nested very deeply"))

    def _block(self, statements: Sequence[ast.stmt], known: _Known, depth: int) -> Steps:
        steps: list[Step] = []
        pending = list(reversed(statements))
        while pending and not ends(tuple(steps[-1:])):
            self._budget -= 1
            if self._budget < 0 or depth > _MAX_DEPTH:
                raise RecursionError
            match node := pending.pop():
                case ast.Try(body, _, otherwise, last):
                    pending += reversed(body + otherwise + last)
                case ast.If(test, body, otherwise) if _leaves(node):
                    condition = self._value(test, known)
                    then = self._block(
                        [*body, *reversed(pending), ast.Return()], dict(known), depth + 1
                    )
                    steps.append(If(condition, then))
                    pending += reversed(otherwise)
                case ast.If():
                    steps += self._merged(node, known, depth)
                case _:
                    steps += self._statement(node, known)
        return tuple(steps)

    def _merged(self, node: ast.If, known: _Known, depth: int) -> Steps:
        test, yes, no = self._value(node.test, known), dict(known), dict(known)
        step = If(
            test, self._block(node.body, yes, depth + 1), self._block(node.orelse, no, depth + 1)
        )
        for name in yes | no:
            first, second = yes.get(name, Unknown(name)), no.get(name, Unknown(name))
            known[name] = (
                first if first == second else _modest(apply("if", test, first, second), name)
            )
        return (step,)

    def _statement(self, node: ast.stmt, known: _Known) -> Steps:
        match node:
            case ast.Return(ast.Name(name)) if name == self._token:
                return self._returning(known[f"{name}.type"])
            case ast.Return(None | ast.Constant(None)):
                return (Command("skip"),)
            case ast.Return(ast.expr() as value):
                return self._returning(Unknown(ast.unparse(value)))
            case ast.Raise():
                return (Command("fail"),)
            case ast.Assign(targets, value):
                result = self._value(value, known)
                return tuple(s for target in targets for s in self._assign(target, result, known))
            case ast.AugAssign(ast.Attribute(owner, "lexpos"), sign, value) if _is_lexer(owner):
                return (
                    Command("advance", self._value(ast.BinOp(ast.Constant(0), sign, value), known)),
                )
            case ast.AugAssign(target, sign, value):
                return self._assign(
                    target, self._value(ast.BinOp(target, sign, value), known), known
                )
            case ast.Expr(ast.Call() as call):
                return self._call(call, known)
            case ast.For() | ast.While() | ast.With() | ast.Match():
                return self._unfollowed(node, known)
        return ()

    def _returning(self, kind: Expression) -> Steps:
        match kind:
            case Apply("if", (test, yes, no)):
                return If(test, self._returning(yes)), *self._returning(no)
            case Apply("lookup", (table, key, Constant(str(other)))):
                kind = apply("lookup", table, key, TokenName(self._name_token(other)))
            case Apply("character", (code,)):
                kind = code
            case Unknown():
                return If(kind, (Command("return", kind),)), self._usual
            case Constant(str(name)):
                kind = TokenName(self._name_token(name))
        return (Command("return", kind),)

    def _assign(self, target: ast.expr, value: Expression, known: _Known) -> Steps:
        match target:
            case ast.Attribute(owner, "lexpos") if _is_lexer(owner):
                return (given_up(f"{ast.unparse(target)} = ..."),)
            case ast.Tuple(parts):
                unknown = Unknown(ast.unparse(target))
                return tuple(s for part in parts for s in self._assign(part, unknown, known))
        if variable := self._variable(target):
            return (Assign(variable, value),)
        known[ast.unparse(target)] = _modest(value, ast.unparse(target))
        return ()

    def _variable(self, node: ast.expr) -> Variable | None:
        match node:
            case ast.Attribute(owner, name) if _is_lexer(owner):
                if name in ("lexpos", "lexdata", "lexmatch", "lexlen", "lineno"):
                    self.initial_values[name] = Unknown(ast.unparse(node))
            case ast.Attribute(ast.Name("self"), name) | ast.Name(name) if (
                isinstance(node, ast.Attribute) or name in self._globals
            ):
                start = Evaluator().value(node, self._scope)
                is_plain = isinstance(start, int | str | None)
                self.initial_values[name] = Constant(start or 0) if is_plain else Unknown(name)
            case _:
                return None
        return Variable(name)

    def _call(self, call: ast.Call, known: _Known) -> Steps:
        match call.func:
            case ast.Attribute(owner, name) if _is_lexer(owner) and name in _LEXER_CALLS:
                operand = self._value(call.args[0], known) if call.args else None
                return (Command(_LEXER_CALLS[name], operand),)
            case ast.Attribute(owner) if _is_lexer(owner):
                return (given_up(ast.unparse(call)),)
            case ast.Attribute(owner) if not isinstance(owner, ast.Name) or owner.id in known:
                return self._assign(owner, Unknown(ast.unparse(call)), known)
        helper = Evaluator().value(call.func, self._scope)
        body = helper.node.body if isinstance(helper, Function) else []
        if ast.unparse(call.func) in _EXITS or any(map(_fails, body)):
            return (Command("fail"),)
        return ()

    def _unfollowed(self, node: ast.stmt, known: _Known) -> Steps:
        code = Unknown(ast.unparse(node).partition("\n")[0])
        steps: list[Step] = []
        for part in ast.walk(node):
            match part:
                case ast.Name(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
                    steps += self._assign(part, code, known)
                case ast.Return():
                    steps.append(given_up(code.code))
                case ast.Call(ast.Attribute(owner)) if _is_lexer(owner):
                    steps.append(given_up(code.code))
        return tuple(steps)

    def _value(self, node: ast.expr, known: _Known) -> Expression:
        def of(part: ast.expr) -> Expression:
            return self._value(part, known)

        code = ast.unparse(node)
        if code in known:
            return known[code]
        match node:
            case ast.Attribute(owner, "lexstate") | ast.Call(
                ast.Attribute(owner, "current_state")
            ) if _is_lexer(owner):
                return Reading("condition")
            case ast.Call(ast.Name("getattr"), [owner, ast.Constant(str(name)), ast.Constant(0)]):
                return self._variable(ast.Attribute(owner, name)) or Unknown(code)
        if (fixed := self._fixed(node, known)) or (fixed := self._variable(node)):
            return fixed
        match node:
            case ast.Compare(left, [ast.NotIn()], [right]):
                return apply("not", apply("in", of(left), of(right)))
            case ast.Compare(left, [sign], [right]) if type(sign) in _SIGNS:
                return apply(_SIGNS[type(sign)], of(left), of(right))
            case ast.BinOp(left, ast.Add() | ast.Sub() as arithmetic, right):
                operands = of(left), of(right)
                if all(map(_is_number, operands)):
                    return apply(_SIGNS[type(arithmetic)], *operands)
            case ast.BoolOp(ast.Or(), [first, second]) if not isinstance(first, ast.Compare):
                return apply("if", of(first), of(first), of(second))
            case ast.BoolOp(logic, [first, *rest]):
                others = rest[0] if len(rest) == 1 else ast.BoolOp(logic, rest)
                return apply(_SIGNS[type(logic)], of(first), of(others))
            case ast.UnaryOp(ast.Not(), operand):
                return apply("not", of(operand))
            case ast.IfExp(test, yes, no):
                return apply("if", of(test), of(yes), of(no))
            case ast.Subscript(whole, index):
                return _part(of(whole), index, of) or Unknown(code)
            case ast.Call(function, arguments, []):
                return _call_value(function, list(map(of, arguments)), of) or Unknown(code)
        return Unknown(code)

    def _fixed(self, node: ast.expr, known: _Known) -> Expression | None:
        """The value of an expression that is the same for every token."""
        names = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}
        if names & {self._token, *known, *self._globals}:
            return None
        value = Evaluator().value(node, self._scope)
        if isinstance(value, int | str | None):
            return None if "self" in names else Constant(value or ("" if value == "" else 0))
        if not isinstance(value, dict | list | tuple | set | frozenset | KeysView) or not value:
            return None  # an empty table is one that is filled while scanning
        if not all(isinstance(item, str) for item in value):
            return None
        if isinstance(value, dict) and all(isinstance(item, str) for item in value.values()):
            name = node.attr if isinstance(node, ast.Attribute) else getattr(node, "id", "reserved")
            return Table(name, {word: self._name_token(token) for word, token in value.items()})
        return Constant(tuple(sorted(value)))


def _part(
    whole: Expression, index: ast.expr, of: Callable[[ast.expr], Expression]
) -> Expression | None:
    if isinstance(whole, Table):
        return apply("lookup", whole, of(index), _NONE)
    length = apply("length", whole)
    match index:
        case ast.Slice(lower, upper, None):
            return apply(
                "slice", whole, of(lower) if lower else _NONE, of(upper) if upper else length
            )
        case ast.Constant() | ast.UnaryOp() if not isinstance(whole, Variable | Constant):
            return apply("character", apply("code", whole, of(index)))
    return None


def _call_value(
    function: ast.expr, arguments: list[Expression], of: Callable[[ast.expr], Expression]
) -> Expression | None:
    match function, arguments:
        case ast.Name("len"), [operand]:
            return apply("length", operand)
        case ast.Name("int"), [Reading()]:
            return apply("integer", TEXT)
        case ast.Name("str"), [Reading()]:
            return TEXT
        case ast.Attribute(owner, "get"), [key, *other] if isinstance(table := of(owner), Table):
            return apply("lookup", table, key, other[0] if other else _NONE)
        case ast.Attribute(owner, "has_key"), [key]:
            return apply("in", key, of(owner))
        case ast.Attribute(owner, name), _ if name in OPERATIONS:
            if OPERATIONS[name].python == f"{{}}.{name}({'{}' * len(arguments)})":
                return apply(name, of(owner), *arguments)
    return None


def _is_number(value: Expression) -> bool:
    match value:
        case Apply(operation):
            return operation in ("length", "count", "integer", "+", "-")
        case Constant(constant):
            return isinstance(constant, int)
    return isinstance(value, Variable)


def _modest(value: Expression, name: str) -> Expression:
    """Values are built of earlier ones, and could double with each statement."""
    too_large = any(islice(walk_expression(value), _MAX_EXPRESSION_PARTS, None))
    return Unknown(name) if too_large else value


def _is_lexer(node: ast.expr) -> bool:
    return ast.unparse(node).rpartition(".")[2] == "lexer"


def _leaves(node: ast.stmt) -> bool:
    return any(isinstance(part, ast.Return) for part in ast.walk(node))


def _fails(node: ast.stmt) -> bool:
    match node:
        case ast.Expr(ast.Call(function)):
            return ast.unparse(function) in _EXITS
    return isinstance(node, ast.Raise)
