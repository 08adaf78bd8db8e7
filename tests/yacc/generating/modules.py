"""Generate a module and load it."""

import importlib.util
import sys
from unittest import mock

from yacc.generating.module import generate_module


def load_generated(grammar, lexer, folder, name="generated"):
    path = folder / f"{name}.py"
    path.write_text(generate_module(grammar, lexer), encoding="ascii")
    spec = importlib.util.spec_from_file_location(name, path)
    module = importlib.util.module_from_spec(spec)
    with mock.patch.dict(sys.modules, {name: module}):
        exec(compile(path.read_text(), str(path), "exec"), vars(module))
    return module


def tokens_of(module, text):
    module.lexer.input(text)
    return list(iter(module.lexer.token, None))


def error_count(module, text):
    try:
        module.parse(text)
    except module.ParseError as error:
        return len(error.msg.splitlines())
    return 0
