"""Import PLY without `inspect` and `copy`, which would take a fifth of a short run.

PLY uses them only to build tables and to clone lexers. While it is imported, each has a stand-in
that imports the real module on first use.
"""

import sys
from importlib import import_module
from types import ModuleType


class _Deferred(ModuleType):
    def __getattr__(self, attribute: str) -> object:
        self.withdraw()
        return getattr(import_module(self.__name__), attribute)

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]


_stand_ins = [_Deferred("copy"), _Deferred("inspect")]
for _module in _stand_ins:
    sys.modules.setdefault(_module.__name__, _module)
try:
    from ply.lex import Lexer, LexToken
    from ply.yacc import LRParser, MiniProduction, YaccProduction
finally:
    for _module in _stand_ins:
        _module.withdraw()

__all__ = ["LRParser", "LexToken", "Lexer", "MiniProduction", "YaccProduction"]
