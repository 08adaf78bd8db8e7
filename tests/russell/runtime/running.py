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


def countdown(calls, recurse="F:down();"):
    """A program whose F:down is `calls` deep when a 14-bit counter runs over."""
    start = 2**14 - calls
    bits = ", ".join(str(bool(start >> index & 1)).lower() for index in range(14))
    ticks = "".join(
        f"A:n[{index}] = !A:n[{index}]; if (A:n[{index}]) {{ A:more[0] = true; }} else {{ "
        for index in range(14)
    )
    return f"""begin A:n = 14{{{bits}}}; A:more = 1;
        F:down() {{
            A:more[0] = false; {ticks} -- ran over -- {"}" * 14}
            if (A:more[0]) {{ {recurse} }}
            return true;
        }}
        :out: F:down(); end"""
