"""The place where the parser stopped, and how to say what it expected there."""

from typing import NamedTuple

from russell.syntax.errors.draft import Draft
from russell.syntax.errors.recognizer import Stack
from russell.syntax.errors.scanning import character_name
from russell.syntax.errors.words import END, Slip, Word
from russell.syntax.kinds import BINARY, NAMES, OPERAND_START
from russell.syntax.printing import quoted

_STATEMENT_START = NAMES | {
    "VAR_TYPE",
    "IF",
    "WHILE",
    "FOR_EACH",
    "BREAK",
    "RETURN",
    "OUTPUT_SYMBOL",
}
# A token that stands for a whole class, the class's name, and the tokens in it.
_CLASSES = (
    ("BREAK", "a statement", _STATEMENT_START | {"ELSE", "ELSEIF"}),
    ("BOOLEAN", "an expression", OPERAND_START),
    ("AND_OP", "an operator such as `&&`", BINARY),
)
_DESCRIPTIONS = {
    "IDENTIFIER": "the name of a variable",
    "FUNC_IDENTIFIER": "a function",
    "ARRAY_IDENTIFIER": "the name of an array",
    "INTEGER": "a number",
    "STRING": "a string",
    "PROGRAM_BEGIN": "`begin`",
    "PROGRAM_END": "`end`",
    "ASSIGNMENT_OP": "`=`",
    "INPUT_SYMBOL": "`:in:`",
    "OUTPUT_SYMBOL": "`:out:`",
    "DOUBLE_COLUMN": "`::`",
    "FOR_EACH_SYM": "`@`",
    "FILL_WITH": "`...`",
    "COMMA": "`,`",
    "SEMICOLON": "`;`",
    "LP": "`(`",
    "RP": "`)`",
    "LC": "`{`",
    "RC": "`}`",
    "LS": "`[`",
    "RS": "`]`",
    END: "nothing more",
}


class Site(NamedTuple):
    draft: Draft
    at: int  # the index of the word that cannot come next
    stop: int  # where the statement seems to end
    stack: Stack  # the parser's, before that word

    @property
    def word(self) -> Word:
        return self.draft[self.at]

    @property
    def previous(self) -> Word:
        return self.draft[self.at - 1]

    def expects(self, kind: str) -> bool:
        return self.stack.take(kind) is not None

    def expects_block(self) -> bool:
        inside = self.stack.take("LC")
        return bool(inside and inside.take("BREAK"))

    def unexpected(self, advice: str = "") -> Slip:
        """The slip, in general terms."""
        word, expected = self.word, self._expected()
        if word.type == "STRAY":
            message = f"{character_name(word.value)} has no meaning in RUSSELL"
            return Slip("stray-character", message, word.span, advice, f"expected {expected}")
        if self.at and (word.type == END or self.draft.starts_line(self.at)):
            message = f"expected {expected} after {quoted(self.previous.value)}"
            return Slip("unexpected", message, self.previous.after, advice)
        found = "nothing" if word.type == END else quoted(word.value)
        return Slip("unexpected", f"expected {expected}, but found {found}", word.span, advice)

    def _expected(self) -> str:
        kinds = self.stack.expected()
        is_after_formula = kinds == [END] and self.previous.type != "PROGRAM_END"
        phrases = [_CLASSES[-1][1]] if is_after_formula else []
        for sign, phrase, members in _CLASSES:
            if sign in kinds:
                phrases.append(phrase)
                kinds = [kind for kind in kinds if kind not in members]
        *others, last = phrases + [_DESCRIPTIONS[kind] for kind in kinds]
        return f"{', '.join(others)} or {last}" if others else last
