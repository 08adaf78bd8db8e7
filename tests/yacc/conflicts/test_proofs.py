"""Every verdict on random grammars, held to brute force."""

from collections import Counter

from tests.yacc.brute_force import parses, sentences
from tests.yacc.conflicts.auditing import random_audit
from yacc.conflicts.extents import extents


def leaves(tree):
    return [leaf.symbol for leaf in tree.leaves()]


def check_derivations(table, cause):
    for reading in cause.example.readings:
        for node, _, _ in extents(reading.tree):
            rule = table.numbered.rules[node.rule]
            assert (node.symbol, tuple(c.symbol for c in node.children)) == (rule.lhs, rule.rhs)
        next_token = [*reading.tokens, "$end"][reading.tokens_before]
        assert next_token == table.numbered.names[cause.example.conflict.token]
        if cause.example.obeys_precedence and len(reading.tokens) < 9:
            assert parses(table, reading.tokens)


def check_ambiguity(table, cause):
    one, other = cause.example.readings
    assert (one.tree.symbol, leaves(one.tree)) == (other.tree.symbol, leaves(other.tree))
    outlines = [[(n.rule, start, end) for n, start, end in extents(r.tree)] for r in (one, other)]
    assert outlines[0] != outlines[1]
    assert one.tokens == other.tokens
    assert cause.example.obeys_precedence
    if len(one.tokens) < 9:
        assert len(parses(table, one.tokens)) == 2


def check_lookahead(table, cause):
    """In the conflict's state, the next k tokens always call for the same action."""
    cells = {(c.state, table.numbered.names[c.token]) for c in cause.conflicts}
    chosen = {}
    for sentence in sentences(table.grammar, 6):
        for run in parses(table, sentence):
            for state, position, action in run:
                ahead = (*sentence, "$end")[position : position + cause.lookahead]
                if (state, ahead[0]) in cells:
                    assert chosen.setdefault((state, ahead), action) == action


def check_seed(seed):
    result = random_audit(seed, fixes=False)
    if result is None:
        return []
    table = result.table
    assert sorted(c for cause in result.causes for c in cause.conflicts) == table.conflicts
    for cause in result.causes:
        check_derivations(table, cause)
        if cause.verdict == "ambiguous":
            check_ambiguity(table, cause)
        elif cause.verdict == "lookahead":
            check_lookahead(table, cause)
        elif cause.verdict == "undecided" and cause.example.obeys_precedence:
            one, other = cause.example.readings
            assert leaves(one.tree)[: one.point] == leaves(other.tree)[: other.point]
    verdicts = [cause.verdict for cause in result.causes]
    if verdicts and "ambiguous" not in verdicts:
        assert all(len(parses(table, text)) < 2 for text in sentences(table.grammar, 4))
    return verdicts


def test_verdicts_agree_with_brute_force():
    verdicts = Counter(verdict for seed in range(250) for verdict in check_seed(seed))
    assert verdicts["ambiguous"] > 50 and verdicts["lookahead"] > 5 and verdicts["undecided"] > 2
