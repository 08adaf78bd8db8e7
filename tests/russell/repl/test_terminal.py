"""The prompt, driven through a real pseudo-terminal."""

import os
import sys

import pytest

pexpect = pytest.importorskip("pexpect")
pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")

UP = "\x1b[A"
READY = "\x1b[?2004h"  # sent once for each prompt, when it starts to take keys
MAGENTA = "\x1b[0;35m"


class Terminal:
    def __init__(self, folder, **variables):
        environment = {**os.environ, "TERM": "xterm", "XDG_STATE_HOME": str(folder)}
        environment.pop("NO_COLOR", None)
        environment |= {"PROMPT_TOOLKIT_NO_CPR": "1", **variables}
        self.process = pexpect.spawn(
            sys.executable, ["-m", "russell", "repl"], env=environment, encoding="utf-8", timeout=60
        )
        self.press("")

    def press(self, keys):
        """All that is shown from these keys up to the next prompt."""
        self.process.send(keys)
        self.process.expect_exact(READY)
        return self.process.before

    def answer(self, keys):
        """The lines that the entry prints."""
        shown = self.press(keys + "\r").rpartition("\x1b[?2004l")[2]
        return shown.partition("\x1b[?")[0].splitlines()

    def leave(self):
        self.process.sendeof()
        self.process.expect(pexpect.EOF)
        self.process.close()
        return self.process.exitstatus


@pytest.fixture
def start(tmp_path):
    started = []

    def start(**variables):
        started.append(Terminal(tmp_path, **variables))
        return started[-1]

    yield start
    for terminal in started:
        terminal.process.close(force=True)


def test_blocks_errors_and_leaving(start):
    terminal = start()
    assert terminal.answer("$bool p = true;") == []
    assert terminal.answer("F:f(x) {\rreturn !x;\r}") == []
    assert "`&&` needs parentheses" in terminal.press("p && p\r")
    assert terminal.answer("F:f(p)") == ["false"]
    pasted = "if (!p) { :out: p; }\nelse { :out: !p; }\np"
    assert terminal.answer(f"\x1b[200~{pasted}\x1b[201~") == ["false", "true"]
    assert terminal.leave() == 0


def test_control_c_stops_a_loop_or_drops_a_line(start):
    terminal = start()
    terminal.process.send('$bool p = true; :out: "go" :: "ing"; while (p) { p = p; }\r')
    terminal.process.expect_exact("going")
    assert "stopped" in terminal.press("\x03")
    terminal.press("p = false;\x03")
    assert terminal.answer("p") == ["true"]


def test_input_is_asked_for(start):
    terminal = start()
    terminal.process.send("$bool p; p:in:;\r")
    terminal.process.expect_exact("p (true or false)? ")
    terminal.press("true\r")
    assert terminal.answer("p") == ["true"]


def test_completion(start):
    terminal = start()
    terminal.answer("A:lengthy = 1{true};")
    terminal.process.send("A:le\t")
    terminal.process.expect_exact("ngthy")
    assert terminal.answer("[0]") == ["true"]


def test_history_outlasts_the_prompt(start, tmp_path):
    first = start()
    first.answer("if (true) {\r:out: !true;\r}")
    first.leave()
    assert "+    :out: !true;\n+}" in (tmp_path / "russell" / "history").read_text()
    second = start()
    second.process.expect_exact("russell>")
    second.process.send(UP)
    second.process.expect_exact(":out:")
    assert second.answer("") == ["false"]


def test_the_prompt_works_where_history_cannot_be_saved(start, tmp_path):
    (tmp_path / "russell").write_text("a file where the folder should be")
    assert start().answer("!true") == ["false"]


@pytest.mark.parametrize("variables", [{}, {"NO_COLOR": "1"}])
def test_highlighting(start, variables):
    shown = start(**variables).press("while (false) { break; }\r")
    assert (f"{MAGENTA}while" in shown) == (not variables)
