"""Fixes of random grammars, held to Bison's count and to every short sentence."""

from tests.yacc.bison import conflict_counts, needs_bison, run_bison
from tests.yacc.brute_force import parses, sentences
from tests.yacc.conflicts.auditing import audited, random_audit


def check_seed(seed, longest=6):
    result = random_audit(seed)
    if result is None or result.fix is None:
        return False
    old, new = result.table, audited(result.fix.grammar, examples=False).table
    assert sum(conflict_counts(run_bison(result.fix.grammar)[1])) == result.fix.remaining
    assert result.fix.remaining < result.shift_reduce + result.reduce_reduce
    language = sentences(old.grammar, longest)
    assert sentences(new.grammar, longest) == language
    if new.resolutions:
        for sentence in language:
            assert parses(new, sentence) or not parses(old, sentence), sentence
    return True


@needs_bison
def test_fixes_keep_the_language_and_bison_agrees_with_the_count():
    assert sum(check_seed(seed, 5) for seed in range(90)) > 12
