import io
import runpy
import sys
from functools import cache

import pytest

from tests.conftest import Outcome
from tests.pages import ROOT


@cache
def main_of(language):
    """The languages share module names, so each one's are forgotten once it is loaded."""
    folder = ROOT / "examples/languages" / language
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        main = runpy.run_path(str(folder / "__main__.py"))["main"]
    for module in folder.glob("[a-z]*.py"):
        del sys.modules[module.stem]
    return main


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
            main_of(language)()
        except SystemExit as stop:
            code = stop.code
        finally:
            sys.setrecursionlimit(limit)
        return Outcome(code, *capsys.readouterr())

    return run
