"""Booleans as the wires of a circuit, which a SAT solver answers questions about."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from pysat.solvers import Cadical195

from russell.logic.algebra import Bit

_CONFLICTS_PER_TURN = 5_000


class Circuit:
    """A wire is a literal of the solver. Gates become clauses by Tseitin's encoding.

    Constants are folded and equal gates are shared, so code that does not depend on the inputs
    adds nothing. Use it in a `with` block.
    """

    true = Bit(1)
    false = Bit(-1)

    def __init__(self) -> None:
        self._solver = Cadical195(bootstrap_with=[[self.true]])
        # On the main thread the solver takes over Ctrl-C, and does not give it back.
        self._thread = ThreadPoolExecutor(1)
        self._wires = 1
        self._gates: dict[tuple[str | int, ...], Bit] = {}
        self._possible = {self.true: True, self.false: False}

    def __enter__(self) -> Circuit:
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown()
        self._solver.delete()

    def new_wire(self) -> Bit:
        self._wires += 1
        return Bit(self._wires)

    def negate(self, bit: Bit) -> Bit:
        return Bit(-bit)

    def both(self, left: Bit, right: Bit) -> Bit:
        if self.false in (left, right) or left == -right:
            return self.false
        if left in (self.true, right) or right == self.true:
            return right if left == self.true else left
        key = "and", min(left, right), max(left, right)
        if key not in self._gates:
            self._gates[key] = out = self.new_wire()
            self._add([-out, left], [-out, right], [out, -left, -right])
        return self._gates[key]

    def either(self, left: Bit, right: Bit) -> Bit:
        return Bit(-self.both(Bit(-left), Bit(-right)))

    def differ(self, left: Bit, right: Bit) -> Bit:
        sign = 1 if (left > 0) == (right > 0) else -1
        a, b = sorted((abs(left), abs(right)))
        if a == b:
            return Bit(sign * self.false)
        if a == self.true:
            return Bit(sign * -b)
        key = "xor", a, b
        if key not in self._gates:
            self._gates[key] = out = self.new_wire()
            self._add([-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b])
        return Bit(sign * self._gates[key])

    def choose(self, condition: Bit, then: Bit, otherwise: Bit) -> Bit:
        if then == otherwise:
            return then
        return self.either(self.both(condition, then), self.both(Bit(-condition), otherwise))

    def possible(self, bit: Bit) -> bool:
        if bit not in self._possible:
            self._possible[bit] = self.all_possible([bit])
        return self._possible[bit]

    def all_possible(self, bits: Sequence[Bit]) -> bool:
        """Whether one input makes them all true."""
        # The solver holds the interpreter while it works. Turns let Ctrl-C and the spinner in.
        while True:
            self._solver.conf_budget(_CONFLICTS_PER_TURN)
            answer = self._thread.submit(self._solver.solve_limited, list(bits)).result()
            if answer is not None:
                return bool(answer)

    def example(self, bit: Bit, inputs: Sequence[Bit]) -> list[bool] | None:
        """Values of the inputs that make `bit` true, if there are any."""
        if not self.all_possible([bit]):
            return None
        true_wires = set(self._solver.get_model())
        return [wire in true_wires for wire in inputs]

    def _add(self, *clauses: list[int]) -> None:
        for clause in clauses:
            self._solver.add_clause(clause)
