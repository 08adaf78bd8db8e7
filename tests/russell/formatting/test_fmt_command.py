import shutil
import subprocess
from pathlib import Path

import pytest

UNTIDY = 'begin\n:out:"çay şekeri ğ";-- açık\nend\n'
TIDY = 'begin\n    :out: "çay şekeri ğ"; -- açık\nend\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1254"])
def test_a_file_keeps_its_encoding_and_line_ends(cli, encoding, line_end):
    file = Path("a.rsl")
    file.write_bytes(UNTIDY.replace("\n", line_end).encode(encoding))
    assert cli("fmt", file).code == 0
    assert file.read_bytes() == TIDY.replace("\n", line_end).encode(encoding)


def test_a_tidy_file_is_not_written(cli):
    Path("a.rsl").write_text(TIDY, "utf-8")
    assert cli("fmt", "a.rsl") == (0, "", "")
    assert cli("fmt", "--check", "--diff", "a.rsl") == (0, "", "")


def test_check_names_the_files_and_changes_none(cli):
    Path("a.rsl").write_text(UNTIDY, "utf-8")
    Path("b.rsl").write_text(TIDY, "utf-8")
    assert cli("fmt", "--check", "a.rsl", "b.rsl") == (
        1,
        "a.rsl is not in the standard layout\n",
        "",
    )
    assert Path("a.rsl").read_text("utf-8") == UNTIDY


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_diff_applies(cli, line_end):
    file = Path("a.rsl")
    file.write_bytes(UNTIDY.replace("\n", line_end).encode())
    code, patch, _ = cli("fmt", "--diff", file)
    assert (code, file.read_text("utf-8")) == (0, UNTIDY)
    subprocess.run(["git", "apply", "--whitespace=nowarn"], input=patch.encode(), check=True)
    assert file.read_bytes() == TIDY.replace("\n", line_end).encode()


def test_the_diff_of_a_utf16_file_is_readable(cli):
    Path("a.rsl").write_text(UNTIDY, "utf-16")
    assert '+    :out: "çay şekeri ğ"; -- açık\n' in cli("fmt", "--diff", "a.rsl").out


def test_a_faulty_or_missing_file_does_not_stop_the_rest(cli):
    Path("bad.rsl").write_text("begin p=q end")
    Path("a.rsl").write_text(UNTIDY, "utf-8")
    assert cli("fmt", "bad.rsl").code == 1
    code, _, err = cli("fmt", "bad.rsl", "none.rsl", "a.rsl")
    assert code == 2
    assert "bad.rsl:1:10: error: a `;` is missing" in err
    assert "cannot read none.rsl" in err
    assert Path("bad.rsl").read_text() == "begin p=q end"
    assert Path("a.rsl").read_text("utf-8") == TIDY


@pytest.mark.parametrize("text", [UNTIDY, TIDY])
def test_standard_input_goes_to_standard_output(cli, text):
    assert cli("fmt", "-", stdin=text) == (0, TIDY, "")
