"""Habits from other languages: runs of sound tokens that no RUSSELL program has.

Each rule looks at one word of a faulty statement and its neighbours.
"""

from collections.abc import Callable

from russell.syntax.errors.draft import OPERATOR_WORDS, Draft
from russell.syntax.errors.scanning import KEYWORD_ALIASES, foreign_symbol
from russell.syntax.errors.words import END, Repair, Slip, written
from russell.syntax.kinds import BINARY, KEYWORDS, OPERAND_END, OPERAND_START
from russell.syntax.printing import quoted
from yacc.diagnostics import likely_spelling
from yacc.source import Span

LOOP_FORM = "a `for_each` goes through an array, as in `for_each (x @ A:bits) {`"
_TYPE_WORDS = frozenset({"bool", "boolean", "var", "let", "int", "const"})
_FUNCTION_WORDS = frozenset({"def", "function", "func", "fun", "fn", "void", "bool", "$bool"})
_PRINT_WORDS = frozenset({"print", "println", "printf", "echo", "puts", "out", "write"})
_BEFORE_BLOCK = frozenset({"if", "elseif", "else", "while", "for_each"})
_BEFORE_OPERAND = frozenset(
    {"LP", "LC", "COMMA", "NOT_OP", "FILL_WITH", "ASSIGNMENT_OP", "RETURN", "OUTPUT_SYMBOL"}
)
_RESERVED = KEYWORDS | {"BOOLEAN"}
_AFTER_VARIABLE = ("ASSIGNMENT_OP", "INPUT_SYMBOL")


def correct_habits(draft: Draft, stop: int) -> None:
    """Correct each habit among the statement's first `stop` words."""
    index = 0
    while index < stop:
        rules = _OPENINGS + _ANYWHERE if index == 0 else _ANYWHERE
        for rule in rules:
            if repair := rule(draft, index, stop):
                draft.apply(repair)
                stop += sum(bool(word.type) for word in repair.words) - repair.stop + repair.start
        index += 1


def _respelled(draft: Draft, index: int, text: str, code: str, message: str) -> Repair:
    word = draft[index]
    slip = Slip(code, message, word.span, f"write {quoted(text.strip())}")
    return Repair(slip, index, index + 1, word.becomes(text))


def _dropped(draft: Draft, index: int, code: str, message: str) -> Repair:
    word = draft[index]
    slip = Slip(code, message, word.span, f"leave out {quoted(word.value)}")
    return Repair(slip, index, index + 1, written("", _with_gap(draft, index)))


def _with_gap(draft: Draft, index: int) -> Span:
    """A word and the single space after it."""
    word = draft[index]
    return Span(word.lexpos, word.end + draft.source.text.startswith(" ", word.end))


def _function_keyword(draft: Draft, _index: int, stop: int) -> Repair | None:
    named = draft[1].type in ("IDENTIFIER", "FUNC_IDENTIFIER") and draft[2].type == "LP"
    if draft[0].value not in _FUNCTION_WORDS or not named or draft[stop - 1].type != "LC":
        return None
    message = "a function's declaration starts with its name, as in `F:name(p) {`"
    return _dropped(draft, 0, "function-keyword", message)


def _type_word(draft: Draft, _index: int, _stop: int) -> Repair | None:
    if draft[0].value.lower() not in _TYPE_WORDS or draft[1].type != "IDENTIFIER":
        return None
    message = f"a declaration starts with `$bool`, not `{draft[0].value}`"
    return _respelled(draft, 0, "$bool", "bad-declaration", message)


def _misspelt_keyword(draft: Draft, _index: int, stop: int) -> Repair | None:
    name = draft[0].value
    is_variable = draft[1].type in (*_AFTER_VARIABLE, "LS") or draft.matches(
        1, "OUTPUT_SYMBOL", "SEMICOLON"
    )
    if draft[0].type != "IDENTIFIER" or is_variable or f"F:{name}" in draft.prefixed_names:
        return None
    keyword = KEYWORD_ALIASES.get(name.lower())
    if keyword is None:
        keyword = KEYWORD_ALIASES.get(likely_spelling(name, KEYWORD_ALIASES) or "")
        has_block = draft[stop - 1].type == "LC"
        stands_alone = draft.starts_line(1) or draft[1].type == END
        fits = (
            stands_alone if keyword in ("begin", "end") else has_block == (keyword in _BEFORE_BLOCK)
        )
        if keyword is None or not fits:
            return None
    length = 2 if (name, draft[1].value) == ("for", "each") else 1
    span = Span(draft[0].lexpos, draft[length - 1].end)
    message = f"the keyword is `{keyword}`, not {quoted(draft.source.excerpt(span))}"
    slip = Slip("misspelt-keyword", message, span, f"write `{keyword}`")
    return Repair(slip, 0, length, written(keyword, span))


def _else_if(draft: Draft, _index: int, _stop: int) -> Repair | None:
    if draft.matches(0, "ELSE", "LP"):
        return _respelled(draft, 0, "elseif", "else-if", "`else` takes no condition")
    if not draft.matches(0, "ELSE", "IF"):
        return None
    span = Span(draft[0].lexpos, draft[1].end)
    slip = Slip("else-if", "`else if` is one word in RUSSELL", span, "write `elseif`")
    return Repair(slip, 0, 2, written("elseif", span))


def _bare_loop_heading(draft: Draft, _index: int, _stop: int) -> Repair | None:
    is_bare = draft.matches(0, "FOR_EACH", "IDENTIFIER") and draft[2].value in ("@", "in", ":")
    if not is_bare or draft[3].type not in ("IDENTIFIER", "ARRAY_IDENTIFIER"):
        return None
    span = Span(draft[1].lexpos, draft[3].end)
    text = f"({draft[1].value} @ A:{draft[3].value.removeprefix('A:')})"
    slip = Slip("loop-heading", LOOP_FORM, span, f"write {quoted(text)}")
    return Repair(slip, 1, 4, written(text, span))


def _print(draft: Draft, _index: int, _stop: int) -> Repair | None:
    name = draft[0].value
    has_value = draft[1].type in OPERAND_START or draft[1].type == "STRING"
    if name not in _PRINT_WORDS or not has_value or f"F:{name}" in draft.prefixed_names:
        return None
    text = ":out:" if draft[1].lexpos > draft[0].end else ":out: "
    return _respelled(draft, 0, text, "print", f"RUSSELL prints with `:out:`, not `{name}`")


def _output_in_parentheses(draft: Draft, _index: int, stop: int) -> Repair | None:
    if not draft.matches(0, "OUTPUT_SYMBOL", "LP", "STRING"):
        return None
    closing = stop - 1 - (draft[stop - 1].type == "SEMICOLON")
    if draft[closing].type != "RP":
        return None
    message = "the parts of an output stand without parentheses around them"
    slip = Slip("extra-parentheses", message, draft[1].span, "leave them out")
    words = [*draft[1].becomes(""), *draft.words(2, closing), *draft[closing].becomes("")]
    return Repair(slip, 1, closing + 1, words)


def _input_first(draft: Draft, _index: int, _stop: int) -> Repair | None:
    if not draft.matches(0, "INPUT_SYMBOL", "IDENTIFIER"):
        return None
    span, text = Span(draft[0].lexpos, draft[1].end), f"{draft[1].value}:in:"
    slip = Slip("input-order", "the variable stands before `:in:`", span, f"write {quoted(text)}")
    return Repair(slip, 0, 2, written(text, span))


def _needless_type(draft: Draft, index: int, _stop: int) -> Repair | None:
    if draft[index].value not in ("$bool", "bool"):
        return None
    is_variable = draft[index + 1].type == "IDENTIFIER" and not _is_used_as_array(draft, index + 1)
    if index == 0 and draft[1].type in ("ARRAY_IDENTIFIER", "IDENTIFIER") and not is_variable:
        message = "an array is declared without `$bool`, as in `A:bits = 4;`"
    elif (
        index and draft[index - 1].type in ("LP", "COMMA") and draft[index + 1].value[:1].isalpha()
    ):
        message = f"a name here needs no `{draft[index].value}` before it"
    else:
        return None
    return _dropped(draft, index, "needless-type", message)


def keyword_as_name(draft: Draft, index: int, _stop: int) -> Repair | None:
    word = draft[index]
    if word.type not in _RESERVED or not _stands_as_variable(draft, index):
        return None
    message = f"`{word.value}` is a keyword, so it cannot name a variable"
    slip = Slip("keyword-as-name", message, word.span, "choose another name", once=word.value)
    return Repair(slip, index, index + 1, word.becomes(word.value.replace("_", "") + "Value"))


def _stands_as_variable(draft: Draft, index: int) -> bool:
    before, after = draft[index - 1].type, draft[index + 1].type
    if index == 0:
        return after in _AFTER_VARIABLE or draft.matches(1, "OUTPUT_SYMBOL", "SEMICOLON")
    if draft[0].type == "VAR_TYPE" and before in ("VAR_TYPE", "COMMA"):
        is_argument = draft[2].type == "ASSIGNMENT_OP" and index > 1
        return not is_argument and after in ("COMMA", "SEMICOLON", "ASSIGNMENT_OP")
    return (
        draft[index].type != "BOOLEAN"
        and (before in BINARY or before in _BEFORE_OPERAND)
        and (after in BINARY or after in ("RP", "COMMA", "SEMICOLON"))
        and not draft.starts_line(index)
    )


def _operator_word(draft: Draft, index: int, stop: int) -> Repair | None:
    word = draft[index]
    if index + 1 >= stop or draft[index + 1].type not in OPERAND_START | {"INTEGER", "STRING"}:
        return None
    follows_operand = index > 0 and draft[index - 1].type in OPERAND_END | {"STRING"}
    if word.value.lower() in ("not", "-") and not follows_operand:
        if f"F:{word.value}" in draft.prefixed_names and draft[index + 1].type == "LP":
            return None
        ours, span = "!", _with_gap(draft, index)
    elif word.value == "+" and follows_operand:
        is_joint = draft[0].type == "OUTPUT_SYMBOL" and draft[1].type != "LP"
        ours, span = "::" if is_joint else "||", word.span
    elif word.value.lower() in OPERATOR_WORDS and follows_operand:
        ours, span = OPERATOR_WORDS[word.value.lower()], word.span
    else:
        return None
    return Repair(foreign_symbol(word, ours), index, index + 1, written(ours, span))


def _forgotten_prefix(draft: Draft, index: int, stop: int) -> Repair | None:
    if draft[index].type != "IDENTIFIER" or index + 1 >= stop:
        return None
    name = draft[index].value
    if draft[index + 1].type == "LP" and (index == 0 or draft[index - 1].type not in OPERAND_END):
        what, prefix = "a function", "F:"
    elif _is_used_as_array(draft, index):
        what, prefix = "an array", "A:"
    else:
        return None
    message = f"the name of {what} starts with `{prefix}`"
    return _respelled(draft, index, prefix + name, "missing-prefix", message)


def _is_used_as_array(draft: Draft, index: int) -> bool:
    if draft.matches(index - 1, "FOR_EACH_SYM", "IDENTIFIER") or draft[index + 1].type == "LS":
        return True
    if not draft.matches(index + 1, "ASSIGNMENT_OP") or index > (draft[0].type == "VAR_TYPE"):
        return False
    if draft[index + 2].value in ("0", "1") and draft[index + 3].type != "LC":
        return f"A:{draft[index].value}" in draft.prefixed_names
    return draft[index + 2].type in ("INTEGER", "LC")


def _number_as_truth(draft: Draft, index: int, _stop: int) -> Repair | None:
    before = draft[index - 1].type
    is_size = draft.matches(index - 2, "ARRAY_IDENTIFIER", "ASSIGNMENT_OP")
    is_operand = before in BINARY or before in _BEFORE_OPERAND
    if draft[index].value not in ("0", "1") or is_size or not is_operand:
        return None
    text = "true" if draft[index].value == "1" else "false"
    message = "the truth values are `true` and `false`, not numbers"
    return _respelled(draft, index, text, "number-as-truth", message)


def _computed_index(draft: Draft, index: int, stop: int) -> Repair | None:
    if not draft.matches(index - 1, "ARRAY_IDENTIFIER", "LS") or draft[index + 1].type == "RS":
        return None
    inside = range(index + 1, min(stop, index + 12))
    closing = next((later for later in inside if draft[later].type == "RS"), None)
    if closing is None or draft.matches(index + 1, "INTEGER", "RS"):
        return None
    span = Span(draft[index + 1].lexpos, draft[closing - 1].end)
    what = "a variable" if draft.matches(index + 1, "IDENTIFIER", "RS") else "an expression"
    slip = Slip(
        "computed-index",
        f"an index is a whole number written out, from 0 up; it cannot be {what}",
        span,
        "name one element by its number",
        f"to visit every element, use {quoted(f'for_each (x @ {draft[index - 1].value})')}",
    )
    return Repair(slip, index + 1, closing, written("0", span))


_Rule = Callable[[Draft, int, int], Repair | None]
_OPENINGS: tuple[_Rule, ...] = (
    _function_keyword,
    _type_word,
    _misspelt_keyword,
    _else_if,
    _bare_loop_heading,
    _print,
    _output_in_parentheses,
    _input_first,
)
_ANYWHERE: tuple[_Rule, ...] = (
    _needless_type,
    keyword_as_name,
    _operator_word,
    _forgotten_prefix,
    _number_as_truth,
    _computed_index,
)
