"""Decide a formula, or an argument from premises, with a SAT solver."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Literal, NamedTuple

from russell.logic.algebra import Bit
from russell.logic.circuit import Circuit
from russell.logic.execution import DEFAULT_BOUND, Cut, execute
from russell.logic.questions import Formula, Question

Finding = Literal[
    "tautology",
    "valid",
    "counterexample",
    "satisfiable",
    "unsatisfiable",
    "contradictory-premises",
    "undecided",
]


class Verdict(NamedTuple):
    """`holds` tells whether the claim stands: the formula is proved, or can be satisfied."""

    finding: Finding
    holds: bool
    values: Sequence[bool] | None = None  # in the order of `question.variables`
    clashing: Sequence[Formula] = ()  # premises that cannot all be true, with none to spare
    reason: str = ""  # why it is undecided


def prove(question: Question, *, satisfy: bool = False, bound: int = DEFAULT_BOUND) -> Verdict:
    """The question's first formula is the claim, and the others are premises.

    Raises RunError if the answer hangs on an input that leads to a run-time error.
    """
    with Circuit() as circuit:
        return _Search(question, circuit, bound).verdict(satisfy)


class _Search:
    def __init__(self, question: Question, circuit: Circuit, bound: int) -> None:
        self._question = question
        self._circuit = circuit
        self._bound = bound
        self._inputs = [circuit.new_wire() for _ in question.variables]
        self._outcomes = [
            execute(question, formula, circuit, self._inputs, bound)
            for formula in question.formulas
        ]
        # A premise rules out only the inputs for which it is known to be false.
        self._allowing = [circuit.either(o.value, o.stopped) for o in self._outcomes[1:]]
        self._allowed = reduce(circuit.both, self._allowing, circuit.true)

    def verdict(self, satisfy: bool) -> Verdict:
        circuit, claim = self._circuit, self._outcomes[0]
        stopped = reduce(circuit.either, (outcome.stopped for outcome in self._outcomes))
        sought = claim.value if satisfy else circuit.negate(claim.value)
        if (values := self._example(circuit.both(sought, circuit.negate(stopped)))) is not None:
            self._confirm(values, satisfy)
            return Verdict("satisfiable" if satisfy else "counterexample", satisfy, values)
        for formula, outcome in zip(self._question.formulas, self._outcomes, strict=True):
            if (values := self._example(outcome.failed)) is not None:
                raise self._question.failure(formula, values)
        for cut in (cut for outcome in self._outcomes for cut in outcome.cuts):
            if (values := self._example(cut.inputs)) is not None:
                return Verdict("undecided", False, values, reason=self._reason(cut))
        if not circuit.possible(self._allowed):
            return Verdict("contradictory-premises", not satisfy, clashing=self._clashing())
        if satisfy:
            return Verdict("unsatisfiable", False)
        return Verdict("valid" if self._allowing else "tautology", True)

    def _example(self, sought: Bit) -> list[bool] | None:
        return self._circuit.example(self._circuit.both(self._allowed, sought), self._inputs)

    def _confirm(self, values: list[bool], claim: bool) -> None:
        found = [self._question.run(formula, values) for formula in self._question.formulas]
        if found[0] != claim or not all(found[1:]):
            raise AssertionError("the evaluator does not confirm the solver's assignment")

    def _reason(self, cut: Cut) -> str:
        line, column = cut.source.position(cut.node.start)
        return f"at {cut.source.name}:{line}:{column}, the {cut.message(self._bound)}"

    def _clashing(self) -> list[Formula]:
        kept = dict(enumerate(self._allowing, 1))
        for number in list(kept):
            if not self._circuit.all_possible([kept[other] for other in kept if other != number]):
                del kept[number]
        return [self._question.formulas[number] for number in kept]
