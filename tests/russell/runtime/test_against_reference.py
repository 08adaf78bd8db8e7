import io
from collections import Counter

import pytest

import russell
from russell.runtime import arrays, expressions, statements, units
from tests.russell.runtime.random_programs import Generator
from tests.russell.runtime.reference import Reference, StoppedError, TooLongError

WORDS = "true false maybe false true"


@pytest.fixture(params=["usual", "tiny"])
def thresholds(request, monkeypatch):
    """With tiny thresholds, small programs take the paths that only huge ones would."""
    if request.param == "tiny":
        for module, name, value in [
            (expressions, "_DEEPEST_EXPRESSION", 1),
            (expressions, "MOST_ARGUMENTS", 1),
            (units, "MOST_ARGUMENTS", 1),
            (statements, "_MOST_LOOPS", 2),
            (statements, "_DEEPEST_NESTING", 3),
            (statements, "_MOST_BRANCHES", 2),
            (statements, "HEAVIEST", 12),
            (expressions, "HEAVIEST", 12),
            (statements, "BATCH", 2),
            (expressions, "BATCH", 2),
            (statements, "LONGEST_LIST", 2),
            (arrays, "LONGEST_LIST", 2),
            (arrays, "_STRIDE", 3),
        ]:
            monkeypatch.setattr(module, name, value)


def by_reference(text):
    reference, error = Reference(WORDS.split()), None
    try:
        reference.run(text)
    except StoppedError as stop:
        error = stop.args
    return "".join(reference.lines), error


def by_product(text):
    output, error = io.StringIO(), None
    try:
        russell.run(text, stdin=io.StringIO(WORDS), stdout=output, stderr=io.StringIO())
    except russell.RunError as stop:
        error = stop.diagnostics[0].code, stop.diagnostics[0].span.start
    return output.getvalue(), error


def test_random_programs_agree_with_a_tree_walking_evaluator(thresholds, seeds=range(200)):
    endings = Counter()
    for seed in seeds:
        text = Generator(seed).program()
        try:
            expected = by_reference(text)
        except TooLongError:
            continue
        assert by_product(text) == expected, text
        endings[expected[1] and expected[1][0]] += 1
    assert endings[None] > len(seeds) / 2
    assert {"no-value", "index-out-of-range", "list-does-not-fit"} <= set(endings)
