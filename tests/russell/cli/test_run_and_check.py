import json
import signal
import subprocess
import sys
from pathlib import Path

import pexpect
import pytest

COMMAND = [sys.executable, "-m", "russell"]
ASK = 'begin $bool p; :out: "Well?"; p:in:; p:out:; end'
ENDLESS = "begin while (true) { :out: true; } end"


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Start `russell run` on a program, in a process whose output is buffered as usual."""
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)

    def launch(text, *python_options, **options):
        path = tmp_path / "prog.rsl"
        path.write_text(text, encoding="utf-8")
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, *python_options, *COMMAND[1:], "run", path]
        return subprocess.Popen(command, **pipes | options)

    return launch


def test_run_from_standard_input(cli):
    assert cli("run", "-", stdin="begin :out: !true; end") == (0, "false\n", "")


def test_run_strict(cli):
    code, out, err = cli("run", "--strict", "-", stdin="begin :out: (true == true); end")
    assert (code, out) == (1, "")
    assert err.startswith("<stdin>:1:")


def test_output_comes_before_the_error_and_its_chain_of_calls(start):
    text = """F:get(A:a) { return A:a[2]; }
        F:relay(A:a) { :out: "kept"; return F:get(A:a); }
        begin A:a = 2; F:relay(A:a); end"""
    process = start(text, stderr=subprocess.STDOUT)
    lines = process.communicate()[0].decode().splitlines()
    assert (process.returncode, lines[0]) == (3, "kept")
    assert "prog.rsl:1:21: error: index 2 is past the end of `A:a`" in lines[1]
    assert [line.split()[3] for line in lines if "note:" in line] == ["F:get,", "F:relay,"]


def test_a_question_is_sent_before_the_answer_is_awaited(start):
    process = start(ASK)
    assert process.stdout.readline() == b"Well?\n"
    assert process.communicate(b"false\n") == (b"p = false\n", b"")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_answers_saved_on_windows(start, encoding):
    assert start(ASK).communicate("false\r\n".encode(encoding)) == (b"Well?\np = false\n", b"")


def test_strings_survive_an_ascii_locale(start, monkeypatch):
    for name, value in {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}.items():
        monkeypatch.setenv(name, value)
    assert start('begin :out: "déjà ∧"; end').communicate() == ("déjà ∧\n".encode(), b"")


def test_a_stray_byte_is_an_odd_word(start):
    out, err = start(ASK).communicate(b"\xff\x1b[2J")
    assert out.endswith(b"p = true\n")
    assert b"counts as true" in err
    assert b"\x1b" not in err


def test_a_terminal_gets_a_prompt(tmp_path):
    (tmp_path / "ask.rsl").write_text(ASK)
    child = pexpect.spawn(COMMAND[0], [*COMMAND[1:], "run", str(tmp_path / "ask.rsl")])
    child.expect_exact("p (true or false)? ")
    child.sendline("false")
    child.expect_exact("p = false")
    assert child.wait() == 0


def test_a_closed_pipe_ends_quietly(start):
    with start(ENDLESS) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_ctrl_c_stops_a_loop_and_keeps_the_output(start):
    process = start('begin $bool p; :out: "kept"; p:in:; while (true) { -- idle -- } end')
    process.stdin.write(b"odd\n")
    process.stdin.flush()
    assert b"warning" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    out, err = process.communicate()
    assert (process.returncode, out) == (130, b"kept\n")
    assert b"Traceback" not in err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems ignore this limit")
def test_running_out_of_memory_has_a_place(start):
    import resource

    def limit_memory():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    text = "F:f() {\nA:a = 100000000;\nF:f(); } begin F:f(); end"
    process = start(text, preexec_fn=limit_memory)
    assert b"prog.rsl:2:7: error: there is not enough memory" in process.communicate()[1]
    assert process.returncode == 3


def test_a_sound_run_loads_nothing_heavy(start):
    imports = start("begin end", "-X", "importtime").communicate()[1].decode()
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "russell.runtime.machine" in loaded
    assert not loaded & {"rich", "pysat", "dataclasses", "json", "difflib", "yacc.render"}


def test_check_goes_through_every_file(cli):
    Path("good.rsl").write_text('begin :out: "never run"; end')
    Path("bad.rsl").write_text("begin\np:out:;\nend")
    assert cli("check", "good.rsl") == (0, "", "")
    assert cli("check", "bad.rsl", "good.rsl").code == 1
    code, out, err = cli("check", "missing.rsl", "bad.rsl")
    assert (code, out) == (2, "")
    assert "cannot read missing.rsl" in err
    assert "bad.rsl:2:1: error:" in err


def test_check_json(cli):
    code, out, err = cli("check", "--json", "--strict", "-", stdin="F:f() { p:out:; } begin end")
    report = json.loads(out)
    assert (code, err, report["unreadable"]) == (1, "", [])
    assert [found["severity"] for found in report["diagnostics"]] == ["error", "error"]
    assert report["diagnostics"][1]["code"] == "undeclared-name"
