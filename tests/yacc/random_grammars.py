"""Small yacc files that use, at random, everything that bears on Bison's tables."""

import random

_PRECEDENCE = ["%left", "%right", "%nonassoc", "%precedence"]


def random_yacc(seed, *, plain=False):
    """A `plain` grammar has only tokens and rules."""
    pick = random.Random(seed)
    names = ["A", "B", "C", "D"][: pick.randint(2, 4)]
    tokens = names if plain else [*names, *pick.sample(["'+'", "'\\n'", '"=>"', "error"], 2)]
    heads = ["s", "t", "u", "v", "w"][: pick.randint(1, 5)]
    declarations, ways = _declarations(pick, names, tokens, heads)
    if plain:
        declarations, ways = [f"%token {' '.join(names)}"], {}

    def written(symbol):
        return pick.choice(ways.get(symbol, [symbol]))

    def alternative():
        length = pick.choice([0, 1, 1, 2, 2, 3, 3, 4])
        parts = [written(pick.choice(pick.choice([tokens, heads]))) for _ in range(length)]
        while not plain and pick.random() < 0.15:
            parts.insert(pick.randint(0, len(parts)), "{ f('}'); }")
        if not plain and pick.random() < 0.2:
            parts.insert(pick.randint(0, len(parts)), f"%prec {written(pick.choice(tokens))}")
        return " ".join(parts)

    groups = [
        f"{head}: {' | '.join(alternative() for _ in range(pick.randint(1, 4)))} ;"
        for head in [*pick.sample(heads, len(heads)), *pick.sample(heads, pick.randint(0, 1))]
    ]
    late = [line for line in declarations if not plain and "%define" not in line][:1]
    if late and pick.random() < 0.2:
        declarations.remove(late[0])
        groups.insert(pick.randint(0, len(groups)), f"{late[0]} ;")
    return "\n".join([*declarations, "%%", *groups, ""])


def _declarations(pick, names, tokens, heads):
    lines, ways = [], {}
    for name in names:
        number = " 0" if name == "D" and pick.random() < 0.3 else ""
        alias = f' "{name.lower()}"' if pick.random() < 0.3 else ""
        lines.append(f"%token {name}{number}{alias}")
        ways[name] = [name, alias.strip() or name]
    ranked = pick.sample(tokens, pick.randint(0, len(tokens)))
    while ranked:
        count = pick.randint(1, 2)
        level = " ".join(pick.choice(ways.get(token, [token])) for token in ranked[:count])
        lines.append(f"{pick.choice(_PRECEDENCE)} {level}")
        del ranked[:count]
    extras = [
        (0.3, f"%start {pick.choice(heads)}"),
        (0.3, f"%type {pick.choice(heads)} {pick.choice(names)}"),
        (0.2, f"%nterm {pick.choice(heads)}"),
        (0.2, "%token UNUSED"),
        (0.1, "%no-default-prec"),
        (0.1, "%define lr.keep-unreachable-state"),
        (0.1, f"%destructor {{ }} {pick.choice(names)}"),
    ]
    lines += [line for chance, line in extras if pick.random() < chance]
    pick.shuffle(lines)
    return lines, ways
