"""Find a remedy for each cause in turn, each building on the last, and check it."""

from collections.abc import Iterator
from dataclasses import replace

from yacc.conflicts.budget import Budget
from yacc.conflicts.extents import extents, only_in
from yacc.conflicts.results import Cause, Fix, Remedy
from yacc.fixes.advice import advice_for
from yacc.fixes.draft import Draft, Signature
from yacc.fixes.proposal import Obstacle, Shape, shape_of
from yacc.fixes.recognising import first_lost
from yacc.fixes.rewriting import RewriteSearch
from yacc.fixes.sentences import short_sentences
from yacc.fixes.settling import settle
from yacc.lr.table import Table

_WHOLE_AUDIT, _ONE_REWRITE_SEARCH = 900_000, 140_000  # steps at --effort 1
_LONGEST_SENTENCE_QUOTED = 16


def with_remedies(
    table: Table, causes: list[Cause], effort: float
) -> tuple[list[Cause], Fix | None]:
    """The causes, each with a remedy or advice, and the file with every remedy applied."""
    fixer = _Fixer(table, effort)
    done: list[Cause] = []
    waiting = list(causes)
    while waiting:
        cause = fixer.treat(waiting.pop(0))
        if cause.remedy:
            for other in [other for other in waiting if fixer.is_gone(other)]:
                if other.verdict == cause.verdict:
                    waiting.remove(other)
                    cause = _joined(cause, other)
        done.append(cause)
    fix = Fix(fixer.draft.text, fixer.draft.count) if any(c.remedy for c in done) else None
    return sorted(done, key=lambda cause: -cause.count), fix


def _joined(cause: Cause, other: Cause) -> Cause:
    """What one edit removes is one cause."""
    return replace(
        cause,
        conflicts=tuple(sorted(cause.conflicts + other.conflicts)),
        rules=tuple(dict.fromkeys(cause.rules + other.rules)),
        lookahead=cause.lookahead and max(cause.lookahead, other.lookahead or 0),
    )


class _Fixer:
    def __init__(self, table: Table, effort: float) -> None:
        self._original = self.draft = Draft(table)
        self._effort, self._budget = effort, Budget(_WHOLE_AUDIT * effort)

    def is_gone(self, cause: Cause) -> bool:
        return not self.draft.conflicts_like(self._signatures(cause))

    def treat(self, cause: Cause) -> Cause:
        if self.is_gone(cause):
            return replace(cause, advice="none needed: the fix for another cause removes it too")
        obstacles: list[str] = []
        before = self.draft
        conflicts = before.conflicts_like(self._signatures(cause))
        sentences = None
        for draft in self._candidates(cause, obstacles):
            sentences = sentences or short_sentences(before.finder, conflicts, self._focus(cause))
            self._budget.spend(sum(map(len, sentences)))
            if (lost := first_lost(before.table, draft.table, sentences)) is not None:
                short = len(lost) <= _LONGEST_SENTENCE_QUOTED
                what = f"the sentence `{' '.join(lost)}`" if short else "some sentences"
                obstacles.append(f"to {draft.steps[0].summary} would lose {what}")
            elif draft.count < before.count:
                self.draft = draft.accepted(self._budget)
                summary = ", then ".join(step.summary for step in draft.steps)
                choices = tuple(choice for step in draft.steps for choice in step.choices)
                counts = before.count - draft.count, draft.count, len(sentences)
                remedy = Remedy(summary, choices, before.text, self.draft.text, *counts)
                return replace(cause, remedy=remedy)
        if not self._budget:
            obstacles.append("the search for a fix ran out of steps; --effort raises them")
        return replace(cause, advice=advice_for(cause, obstacles))

    def _candidates(self, cause: Cause, obstacles: list[str]) -> Iterator[Draft]:
        """Precedence comes first where it is the idiom, and last where it only hides a fault."""
        is_idiom = cause.pattern in ("operators", "dangling-suffix")
        if is_idiom:
            yield from self._settled(cause, obstacles)
        search = RewriteSearch(self.draft, cause, self._signatures(cause), self._suspects(cause))
        yield from search.drafts(self._budget.share(_ONE_REWRITE_SEARCH * self._effort))
        if cause.pattern == "unclear-end":
            yield from self._settled(cause, obstacles)
        if not is_idiom:
            obstacles += search.obstacles

    def _settled(self, cause: Cause, obstacles: list[str]) -> Iterator[Draft]:
        conflicts = self.draft.conflicts_like(self._signatures(cause))
        try:
            yield settle(self.draft, cause, conflicts, self._budget)
        except Obstacle as obstacle:
            obstacles += obstacle.args

    def _signatures(self, cause: Cause) -> set[Signature]:
        return {self._original.signatures[conflict] for conflict in cause.conflicts}

    def _suspects(self, cause: Cause) -> list[Shape]:
        """The rules in which the two trees differ, first those that the parser passes over."""
        table, (conflict, readings, _) = self._original.table, cause.example
        winner = table.action(conflict.state, conflict.token)
        loser, other = (r.tree for r in sorted(readings, key=lambda r: r.action == winner))
        nodes = [e.node for e in only_in(loser, other) + only_in(other, loser)]
        return [shape_of(table.numbered.rules[node.rule]) for node in nodes if node.rule]

    def _focus(self, cause: Cause) -> list[int]:
        """The cause's rules and those of its example, by their numbers in the current draft."""
        rules = self._original.table.numbered.rules
        used = [e.node.rule for reading in cause.example.readings for e in extents(reading.tree)]
        shapes = {shape_of(rules[number]) for number in (*cause.rules, *used) if number}
        return [n for n, r in enumerate(self.draft.table.numbered.rules) if shape_of(r) in shapes]
