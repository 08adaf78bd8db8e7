"""The names that are visible at one point of a walk through a program."""

from collections.abc import Mapping

from russell.checker.symbols import Symbol


class Scopes:
    """One table serves all open blocks, so a look-up costs the same at any depth."""

    def __init__(self, outer: Mapping[str, Symbol]) -> None:
        self.visible = dict(outer)
        self.declared: list[Symbol] = []
        # For each open block: its own names, each with the symbol that it hides.
        self._hidden: list[dict[str, Symbol | None]] = [{}]

    def open(self) -> None:
        self._hidden.append({})

    def close(self) -> None:
        for name, hidden in self._hidden.pop().items():
            if hidden is None:
                del self.visible[name]
            else:
                self.visible[name] = hidden

    def declare(self, symbol: Symbol) -> Symbol | None:
        """Make a symbol visible. Gives the earlier one if this block had the name already."""
        block, earlier = self._hidden[-1], self.visible.get(symbol.name)
        self.visible[symbol.name] = symbol
        self.declared.append(symbol)
        if symbol.name in block:
            return earlier
        block[symbol.name] = earlier
        return None
