import io
import sys
from functools import cache
from importlib import import_module

import pytest

import yacc
from tests.conftest import Outcome
from tests.pages import ROOT


@cache
def modules_of(language):
    """The languages share module names, so each one's are in `sys.modules` only while it runs."""
    folder = ROOT / "examples/languages" / language
    names = [module.stem for module in folder.glob("[a-z]*.py")]
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        modules = {name: import_module(name) for name in names}
    for name in names:
        del sys.modules[name]
    return modules


cached_parser = cache(yacc.Parser)


def run_command(language):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(yacc, "Parser", cached_parser)
        for name, module in modules_of(language).items():
            patch.setitem(sys.modules, name, module)
        path = ROOT / "examples/languages" / language / "__main__.py"
        exec(compile(path.read_text(), path, "exec"), {"__name__": "__main__", "__file__": path})


@pytest.fixture
def run_in(tmp_path, monkeypatch, capsys):
    """Run a program, saved as `prog`, in this process. Without one, pass no file."""
    monkeypatch.chdir(tmp_path)

    def run(language, program, *options, stdin=""):
        if program is not None:
            (tmp_path / "prog").write_bytes(
                program.encode() if isinstance(program, str) else program
            )
        monkeypatch.setattr(sys, "argv", [language, *["prog"] * (program is not None), *options])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), "utf-8"))
        code, limit = 0, sys.getrecursionlimit()
        try:
            run_command(language)
        except SystemExit as stop:
            code = stop.code
        finally:
            sys.setrecursionlimit(limit)
        return Outcome(code, *capsys.readouterr())

    return run
