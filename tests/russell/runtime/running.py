import io

import pytest

import russell


def output_of(text, words=""):
    output = io.StringIO()
    russell.run(text, stdin=io.StringIO(words), stdout=output, stderr=io.StringIO())
    return output.getvalue()


def failure_of(text, words=""):
    """The diagnostic of the run-time error that the program must meet."""
    with pytest.raises(russell.RunError) as caught:
        output_of(text, words)
    (error,) = caught.value.diagnostics
    return error


def letters(number):
    """A different name for each number, since a name cannot hold digits."""
    return "v" + "".join(chr(ord("a") + int(digit)) for digit in str(number))
