"""Run the examples on a page of the manual.

A block that follows "`name.ext`:" is saved under that name. A `console` block is run by the shell,
and a `pycon` block by doctest. In what they show, `...` stands for any text.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
_BLOCK = re.compile(r"(?:`([\w.-]+\.\w+)`:\n\n)?^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def check_page(page):
    """Work in the current folder. Returns how many examples ran."""
    names, count = {"__name__": __name__}, 0
    for file, language, text in _BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console":
            count += _check_commands(text)
        elif language == "pycon":
            count += _check_python(text, names, page)
        elif file:
            Path(file).write_text(text, encoding="utf-8")
    return count


def _check_commands(session):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    entries = re.split(r"(?m)^\$ ", session)[1:]
    for entry in entries:
        command, _, shown = entry.partition("\n")
        printed = subprocess.run(
            command,
            shell=True,
            env={**os.environ, "PATH": path, "LC_ALL": "C.UTF-8"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ).stdout
        matches = doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
        assert matches, f"$ {command}\n{printed}\nbut the page shows\n{shown}"
    return len(entries)


def _check_python(session, names, page):
    test = doctest.DocTestParser().get_doctest(session, names, page.name, str(page), 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    failed, attempted = runner.run(test, out=report.append, clear_globs=False)
    assert not failed, "".join(report)
    names.update(test.globs)
    return attempted
