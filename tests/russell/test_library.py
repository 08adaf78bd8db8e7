import gc
import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import russell
from tests.russell.runtime.running import failure_of, output_of

ECHO = "begin $bool p; while (true) { p:in:; :out: p; } end"


def test_parse_gives_the_parse_tree():
    tree = russell.parse("begin p = true; end")
    assert [leaf.text for leaf in tree.leaves()] == ["begin", "p", "=", "true", ";", "end"]
    with pytest.raises(russell.DiagnosticError, match=r"^mine:1:"):
        russell.parse("begin p = ; end", name="mine")


def test_check_gives_syntax_errors_too():
    assert russell.check("begin end") == []
    assert [error.line for error in russell.check("begin\n$bool p\nend")] == [2]


def test_run_uses_the_streams_it_is_given(capsys):
    out, err = io.StringIO(), io.StringIO()
    with pytest.raises(russell.RunError, match="end of input"):
        russell.run(ECHO, stdin=io.StringIO("false\u00a0no"), stdout=out, stderr=err)
    assert out.getvalue() == "false\ntrue\n"
    assert err.getvalue().startswith("<string>:1:31: warning: the input `no` counts as true")
    assert capsys.readouterr() == ("", "")


def test_run_defaults_to_the_streams_of_sys(capsys):
    russell.run("begin :out: true; end")
    assert capsys.readouterr().out == "true\n"


def test_a_program_with_errors_does_not_start(capsys):
    with pytest.raises(russell.DiagnosticError) as caught:
        russell.run("begin :out: true; p:out:; end")
    assert not isinstance(caught.value, russell.RunError)
    assert capsys.readouterr().out == ""


def test_no_word_of_a_very_long_line_is_cut_in_two():
    out = io.StringIO()
    with pytest.raises(russell.RunError):
        russell.run(ECHO, stdin=io.StringIO("false " * 30_000), stdout=out)
    assert out.getvalue() == "false\n" * 30_000


def test_an_error_of_the_callers_stream_is_passed_on():
    class Faulty(io.StringIO):
        def write(self, text):
            raise IndexError("mine")

        def readline(self, size):
            raise IndexError("mine")

    with pytest.raises(IndexError, match="mine"):
        russell.run("F:f() { return true; } begin :out: F:f(); end", stdout=Faulty())
    with pytest.raises(IndexError, match="mine"):
        russell.run(ECHO, stdin=Faulty())


def test_threads_run_side_by_side_and_leave_no_trace():
    def job(number):
        assert failure_of("F:f() { F:f(); } begin F:f(); end").notes[0].endswith("(9,999 times)")
        return output_of(f'begin $bool p; p:in:; :out: "{number} " :: p; end', "true")

    limit = sys.getrecursionlimit()
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(job, range(24))) == [f"{number} true\n" for number in range(24)]
    assert (sys.getrecursionlimit(), gc.isenabled()) == (limit, True)


def test_importing_the_package_loads_no_parser():
    code = "import russell, sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "russell" in loaded
    assert not {"ply", "russell.syntax", "russell.checker"} & set(loaded)
