"""Try precedence on a cause, and hold it to the rule that only proved ambiguities are silenced."""

from yacc.conflicts.budget import Budget
from yacc.conflicts.results import Cause
from yacc.conflicts.unifying import Fork
from yacc.fixes.draft import Draft
from yacc.fixes.precedence import prefer_shift, rank_operators
from yacc.fixes.proposal import Obstacle
from yacc.lr.numbered import Item, RuleNumber
from yacc.lr.table import Action, Conflict, Outcome, Table

_ONE_PROOF = 6_000  # steps


def settle(draft: Draft, cause: Cause, conflicts: list[Conflict], budget: Budget) -> Draft:
    """The draft with precedence for those of `conflicts` that it may settle. Raises Obstacle."""
    names = draft.table.numbered.names
    conflicts = [conflict for conflict in conflicts if conflict.can_shift and conflict.token > 1]
    obstacle = Obstacle()
    while conflicts and budget:
        if cause.pattern == "operators":
            proposal = rank_operators(draft.table, draft.editor, conflicts)
        else:
            proposal = prefer_shift(draft.table, draft.editor, conflicts, cause)
        settled = draft.after(proposal, budget)
        unproved = _unproved_tokens(draft, settled.table, budget)
        if not unproved:
            return settled
        obstacle = Obstacle(
            f"precedence would also silence a conflict on {unproved[0]} "
            "that is not a proved ambiguity"
        )
        rest = [conflict for conflict in conflicts if names[conflict.token] not in unproved]
        conflicts = rest if len(rest) < len(conflicts) else []
    raise obstacle


def _unproved_tokens(draft: Draft, new: Table, budget: Budget) -> list[str]:
    """The tokens of what `new` settles differently, or newly without a proof of ambiguity."""
    old = draft.table
    already = _decisions(old)
    open_cells = {
        (old.states[c.state].kernel, old.numbered.names[c.token]): c for c in old.conflicts
    }
    unproved: list[str] = []
    for (kernel, token, rule), outcome in _decisions(new).items():
        if token in unproved or already.get((kernel, token, rule)) == outcome:
            continue
        conflict = open_cells.get((kernel, token))
        if conflict is None or not conflict.can_shift or rule not in conflict.rules:
            unproved.append(token)
            continue
        fork = Fork(conflict, (draft.finder.stacks.actions_in(conflict)[0], Action("reduce", rule)))
        if not draft.finder.ambiguity([fork], budget.share(_ONE_PROOF)):
            unproved.append(token)
    return unproved


def _decisions(table: Table) -> dict[tuple[tuple[Item, ...], str, RuleNumber], Outcome]:
    """States go by their kernels, since a new declaration can renumber tokens and so states."""
    names, states = table.numbered.names, table.states
    return {(states[r.state].kernel, names[r.token], r.rule): r.action for r in table.resolutions}
