"""Search for a short run of rewrites that removes a cause's conflicts and adds none."""

from collections.abc import Callable, Iterator
from functools import partial
from heapq import heappop, heappush

from yacc.conflicts.budget import Budget
from yacc.conflicts.grouping import Shapes
from yacc.conflicts.results import Cause
from yacc.fixes.draft import Draft, Signature
from yacc.fixes.proposal import Obstacle, Proposal, Shape, shape_of
from yacc.fixes.redundancy import is_redundant
from yacc.fixes.rewrites import delay_action, drop_rule, inline, split_symbol
from yacc.lr.numbered import RuleNumber
from yacc.lr.table import Conflict, Table

_MOST_STEPS, _MOST_TRIALS, _MOST_SUSPECTS, _MOST_RULES = 4, 40, 24, 4


class RewriteSearch:
    def __init__(
        self, start: Draft, cause: Cause, targets: set[Signature], suspects: list[Shape]
    ) -> None:
        """`suspects` are the rules that may be redundant, the likeliest first."""
        self._start, self._cause, self._targets, self._suspects = start, cause, targets, suspects
        self._others = set(start.signatures.values()) - targets
        self.obstacles: list[str] = []

    def drafts(self, budget: Budget) -> Iterator[Draft]:
        """Rewritten drafts that have none of the cause's conflicts, and no new ones."""
        frontier = [(0, 0, self._start)]
        texts = {self._start.text}
        while frontier:
            draft = heappop(frontier)[2]
            for propose in self._moves(draft, budget):
                if not budget or len(texts) > _MOST_TRIALS:
                    return
                try:
                    rewritten = draft.after(propose(), budget)
                except Obstacle as obstacle:
                    if obstacle.args and not draft.steps:
                        self.obstacles.append(str(obstacle))
                    continue
                if rewritten.text in texts or _settles_more(self._start.table, rewritten.table):
                    continue
                texts.add(rewritten.text)
                if not self._unwanted(rewritten) and rewritten.count < self._start.count:
                    yield rewritten
                elif len(rewritten.steps) < _MOST_STEPS:
                    heappush(frontier, (len(rewritten.steps), len(texts), rewritten))

    def _unwanted(self, draft: Draft) -> list[Conflict]:
        return [c for c, signature in draft.signatures.items() if signature not in self._others]

    def _moves(self, draft: Draft, budget: Budget) -> Iterator[Callable[[], Proposal]]:
        editor, grammar = draft.editor, draft.table.numbered
        shapes, conflicts = Shapes(draft.table), self._unwanted(draft)
        reduced = list(dict.fromkeys(shapes.blamed(c, r) for c in conflicts for r in c.rules))
        if self._cause.verdict == "ambiguous":
            for number in self._suspects_in(draft, reduced):
                budget.spend(len(grammar.rules))
                if budget and is_redundant(grammar, number):
                    yield partial(drop_rule, editor, grammar.rules[number])
        for number in sorted(reduced, key=lambda rule: len(grammar.rhs[rule]))[:_MOST_RULES]:
            rule = grammar.rules[number]
            alternatives = editor.grammar.alternatives[rule.lhs]
            if rule.is_midrule:
                yield partial(delay_action, editor, rule)
                continue
            if self._cause.verdict != "ambiguous" and 1 < len(alternatives) <= 2:
                yield partial(inline, editor, alternatives)
            yield partial(inline, editor, [rule])
            if self._cause.verdict == "lalr-merge":
                users = [user for user in grammar.rules[1:] if rule.lhs in user.rhs]
                for user in users[::-1][:_MOST_RULES]:
                    yield partial(split_symbol, editor, rule.lhs, user)

    def _suspects_in(self, draft: Draft, reduced: list[RuleNumber]) -> list[RuleNumber]:
        grammar = draft.table.numbered
        # Of two identical rules, the later is the one that is never used.
        numbers = {shape_of(rule): number for number, rule in enumerate(grammar.rules)}
        suspects = [numbers[shape] for shape in self._suspects if shape in numbers] + reduced
        if draft.steps:
            suspects += [other for rule in reduced for other in grammar.rules_of[grammar.lhs[rule]]]
        return [rule for rule in dict.fromkeys(suspects) if rule][:_MOST_SUSPECTS]


def _settles_more(old: Table, new: Table) -> bool:
    """A rewritten rule takes the precedence of its last token, which could hide a conflict."""
    return not _kinds_settled(new) <= _kinds_settled(old)


def _kinds_settled(table: Table) -> set[tuple[str, str, str | None, str]]:
    names, rules = table.numbered.names, table.numbered.rules
    pairs = {(found.token, found.rule, found.action) for found in table.resolutions}
    return {
        (names[token], rules[rule].lhs, table.grammar.precedence_token(rules[rule]), action)
        for token, rule, action in pairs
    }
