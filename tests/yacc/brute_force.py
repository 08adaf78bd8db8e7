"""Plain, slow answers about small grammars, to hold the audit's proofs to."""


def sentences(grammar, longest):
    """Every sentence of the rules up to a length, precedence aside."""
    texts = {name: set() for name in grammar.nonterminals}
    size = -1
    while size < (size := sum(map(len, texts.values()))):
        for rule in grammar.rules:
            made = {()}
            for name in rule.rhs:
                parts = texts.get(name, {(name,)})
                made = {a + b for a in made for b in parts if len(a) + len(b) <= longest}
            texts[rule.lhs] |= made
    return texts[grammar.start]


def parses(table, sentence):
    """Up to two runs of a parser that may take any action that precedence has left.

    A run lists its steps as (state, position, action). `found` holds, for a symbol begun in some
    state at some position, its runs by where they end; it is filled until nothing changes.
    """
    grammar, tokens = table.numbered, [*(table.numbered.numbers[t] for t in sentence), 0, -1]
    found = {}

    def runs_of(state, symbol, start):
        if symbol >= grammar.token_count:
            return found.setdefault((state, symbol, start), {})
        fits = tokens[start] == symbol and symbol in table.states[state].transitions
        return {start + 1: [((state, start, "shift"),)]} if fits else {}

    def through(state, rule, start):
        ways = {start: [()]}
        for symbol in grammar.rhs[rule]:
            longer = {}
            for middle, heads in ways.items():
                for end, tails in runs_of(state, symbol, middle).items():
                    longer.setdefault(end, []).extend(h + t for h in heads for t in tails)
            if not (ways := {end: runs[:2] for end, runs in longer.items()}):
                break
            state = table.states[state].transitions[symbol]
        return table.states[state], ways

    size = -1
    through(0, 0, 0)
    while size < (size := sum(1 + sum(map(len, ends.values())) for ends in found.values())):
        for (state, symbol, start), ends in list(found.items()):
            for rule in grammar.rules_of[symbol]:
                last, ways = through(state, rule, start)
                for end, runs in ways.items():
                    if end > len(sentence):
                        continue
                    if (last.reductions[rule] & ~last.errors) >> tokens[end] & 1:
                        more = [(*run, (last.number, end, rule)) for run in runs]
                        ends[end] = list(dict.fromkeys(ends.get(end, []) + more))[:2]
    return through(0, 0, 0)[1].get(len(sentence) + 1, [])
