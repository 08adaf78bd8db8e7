"""Find a remedy for each cause in turn, each building on the last."""

from dataclasses import replace

from yacc.conflicts.budget import Budget
from yacc.conflicts.results import Cause, Fix
from yacc.fixes.draft import Draft, Signature
from yacc.fixes.treatment import IDIOMS, Treatment
from yacc.lr.table import Table

# Steps at --effort 1. Operators and dangling elses have their own, so that hopeless searches
# for earlier causes cannot keep them from their fix.
_FOR_IDIOMS, _FOR_OTHERS = 400_000, 550_000


def with_remedies(
    table: Table, causes: list[Cause], effort: float
) -> tuple[list[Cause], Fix | None]:
    """The causes, each with a remedy or advice, and the file with every remedy applied."""
    original = draft = Draft(table)
    for_idioms, for_others = Budget(_FOR_IDIOMS * effort), Budget(_FOR_OTHERS * effort)

    def signatures(cause: Cause) -> set[Signature]:
        return {original.signatures[conflict] for conflict in cause.conflicts}

    done: list[Cause] = []
    waiting = list(causes)
    while waiting:
        cause = waiting.pop(0)
        if not draft.conflicts_like(signatures(cause)):
            done.append(replace(cause, advice="none needed: another cause's fix removes it too"))
            continue
        budget = for_idioms if cause.pattern in IDIOMS else for_others
        cause, draft = Treatment(table, cause, draft, signatures(cause), budget).outcome()
        for other in list(waiting) if cause.remedy else ():
            if other.verdict == cause.verdict and not draft.conflicts_like(signatures(other)):
                waiting.remove(other)
                cause = _joined(cause, other)
        done.append(cause)
    fix = Fix(draft.text, draft.count) if draft is not original else None
    return sorted(done, key=lambda cause: -cause.count), fix


def _joined(cause: Cause, other: Cause) -> Cause:
    """What one edit removes is one cause."""
    return replace(
        cause,
        conflicts=tuple(sorted(cause.conflicts + other.conflicts)),
        rules=tuple(dict.fromkeys(cause.rules + other.rules)),
        lookahead=cause.lookahead and max(cause.lookahead, other.lookahead or 0),
    )
