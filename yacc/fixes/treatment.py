"""Try the edits that suit one cause, and keep the first that loses no sentence."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from yacc.conflicts.budget import Budget
from yacc.conflicts.extents import extents, only_in
from yacc.conflicts.results import Cause, Remedy
from yacc.fixes.advice import general_advice, quoted
from yacc.fixes.draft import Draft, Signature
from yacc.fixes.enumeration import Sentence
from yacc.fixes.proposal import Obstacle, shape_of
from yacc.fixes.recognising import first_lost
from yacc.fixes.rewriting import RewriteSearch, Suspects
from yacc.fixes.sentences import short_sentences
from yacc.fixes.settling import settle
from yacc.lr.table import Table
from yacc.render.text import plural

IDIOMS = ("operators", "dangling-suffix")  # what precedence is there for


class Treatment:
    """`cause` was found in `table`; `draft` is the grammar after the remedies before it."""

    def __init__(
        self,
        table: Table,
        cause: Cause,
        draft: Draft,
        signatures: set[Signature],
        budget: Budget,
    ) -> None:
        self._table, self._cause, self._draft = table, cause, draft
        self._signatures, self._conflicts = signatures, draft.conflicts_like(signatures)
        self._budget = budget
        self._search = RewriteSearch(draft, cause, signatures, self._suspects())
        self._precedence_obstacle = self._by_hand = ""

    def outcome(self) -> tuple[Cause, Draft]:
        """The cause with its remedy or advice, and the grammar as that leaves it."""
        before = self._draft
        for draft, by_precedence in self._candidates():
            harm = next((step.harm for step in draft.steps if step.harm), "")
            summary = "; then ".join(step.summary for step in draft.steps)
            if harm and self._by_hand:
                continue
            if (lost := self._lost_by(draft)) is not None:
                if by_precedence:
                    self._precedence_obstacle = f"precedence would lose {quoted(lost)}"
            elif harm:
                gone = plural(before.count - draft.count, "conflict")
                self._by_hand = f"{summary}. That removes {gone}, but do it by hand: {harm}"
            elif draft.count < before.count:
                after = draft.accepted(self._budget)
                remedy = Remedy(
                    summary=summary,
                    choices=tuple(dict.fromkeys(c for step in draft.steps for c in step.choices)),
                    before=before.text,
                    after=after.text,
                    removed=before.count - after.count,
                    remaining=after.count,
                    sentences_compared=len(self._sentences),
                )
                return replace(self._cause, remedy=remedy), after
        return replace(self._cause, advice=self._cause.advice or self._advice()), before

    def _candidates(self) -> Iterator[tuple[Draft, bool]]:
        """The plainest edit first. Each comes with whether it is made of precedence."""
        pattern, budget = self._cause.pattern, self._budget.share(self._budget.left / 5)
        if pattern == "stray-rule":
            whole = (
                pair for pair in self._settled() if not pair[0].conflicts_like(self._signatures)
            )
            yield from whole if all(conflict.can_shift for conflict in self._conflicts) else ()
            return
        is_idiom = pattern in IDIOMS
        if is_idiom:
            yield from self._settled()
        if self._cause.verdict == "ambiguous":
            yield from ((draft, False) for draft in self._search.removals(budget))
        if pattern == "unclear-end":
            yield from self._settled()
        if not is_idiom:
            yield from ((draft, False) for draft in self._search.drafts(budget))
        if pattern == "same-text":
            yield from self._settled()

    def _settled(self) -> Iterator[tuple[Draft, bool]]:
        try:
            yield settle(self._draft, self._cause, self._conflicts, self._budget), True
        except Obstacle as obstacle:
            self._precedence_obstacle = str(obstacle)

    def _lost_by(self, draft: Draft) -> Sentence | None:
        self._budget.spend(2 * sum(map(len, self._sentences)))
        return first_lost(self._draft.table, draft.table, self._sentences)

    @cached_property
    def _sentences(self) -> list[Sentence]:
        """They exercise the cause's rules and those of its example."""
        cause, rules = self._cause, self._table.numbered.rules
        used = [e.node.rule for reading in cause.example.readings for e in extents(reading.tree)]
        shapes = {shape_of(rules[number]) for number in (*cause.rules, *used) if number}
        now = self._draft.table.numbered.rules
        focus = [number for number, rule in enumerate(now) if shape_of(rule) in shapes]
        return short_sentences(self._draft.finder, self._conflicts, focus)

    def _suspects(self) -> Suspects:
        """The rules in which the example's trees differ."""
        conflict, readings, _ = self._cause.example
        taken = self._table.action(conflict.state, conflict.token)
        loser, winner = (r.tree for r in sorted(readings, key=lambda r: r.action == taken))
        rules = self._table.numbered.rules
        passed_over, in_use = (
            [shape_of(rules[e.node.rule]) for e in only_in(one, other) if e.node.rule]
            for one, other in ((loser, winner), (winner, loser))
        )
        return Suspects(passed_over, in_use)

    def _advice(self) -> str:
        if self._by_hand:
            return self._by_hand
        sentences = [general_advice(self._cause), self._precedence_obstacle]
        if not self._budget or self._search.was_cut_short:
            sentences.append("the search for a patch ran out of steps; --effort raises them")
        return "; ".join(filter(None, sentences))
