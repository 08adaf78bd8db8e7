"""Likely repairs at the place where the parser stopped, the most particular first."""

from collections.abc import Iterator

from russell.syntax.errors.site import Site
from russell.syntax.errors.words import (
    END,
    NAMES,
    OPERAND_START,
    Repair,
    Slip,
    Word,
    quoted,
    written,
)
from yacc.source import Span

# How many words must parse after a change of punctuation for it to be believed.
_TRIAL_LENGTH = 3
_INSERTIONS = (";", ",", " ::", ")", "]", "}", "()", " =", " @", "(", "{")
_REPLACEMENTS = (";", ",", "::", "=", "@", ")", "]", "}", "(", "{")
_ELEMENT = ("ARRAY_IDENTIFIER", "LS", "INTEGER", "RS")
_CLOSERS = ("RC", "PROGRAM_END", END)


def array_repairs(site: Site) -> Iterator[Repair]:
    draft, at, word, previous = site.draft, site.at, site.word, site.previous
    if word.type == "FILL_WITH" and previous.type == "COMMA" and site.expects("BOOLEAN"):
        if any(earlier.type == "FILL_WITH" for earlier in draft.words(0, at)):
            slip = Slip("two-fills", "a list has at most one `...`", word.span, "keep one of them")
            yield Repair(slip, at, at + 1, word.becomes(""))
    elif draft.matches(at - 1, "LC", "RC") and at:
        message, span = "a list cannot be empty", Span(previous.lexpos, word.end)
        slip = Slip("empty-list", message, span, "to make every element false, use a fill")
        yield Repair(slip, at, at + 1, word.preceded_by("...false"))
    elif draft.matches(at - 1, "FOR_EACH_SYM", "LC"):
        size = _item_count(draft.words(at + 1, site.stop))
        message = "a list in a `for_each` has its size before it"
        slip = Slip("missing-size", message, word.span, "add the size")
        yield Repair(slip, at, at + 1, word.preceded_by(str(size)))
    elif word.type == "LS" and site.expects("LC") and draft[site.stop - 2].type == "RS":
        last = site.stop - 2
        slip = Slip("list-brackets", "a list stands in braces", word.span, "write `{` and `}`")
        words = [*word.becomes("{"), *draft.words(at + 1, last), *draft[last].becomes("}")]
        yield Repair(slip, at, last + 1, words)
    elif draft.matches(0, *_ELEMENT):
        yield from _declarations_as_in_c(site)
    if previous.type == "ARRAY_IDENTIFIER" and at > 1 and site.expects("LS") and word.type != "LS":
        message = f"{quoted(previous.value)} is a whole array, but one truth value is needed here"
        slip = Slip("whole-array", message, previous.span, "name an element, or use `for_each`")
        if not site.expects("RP") and word.type != "INTEGER":
            yield Repair(slip, at - 1, at, previous.followed_by("[0]"))


def _item_count(words: list[Word]) -> int:
    count, depth = 1, 0
    for word in words:
        depth += (word.type == "LP") - (word.type == "RP")
        count += word.type == "COMMA" and not depth
    return count


def _declarations_as_in_c(site: Site) -> Iterator[Repair]:
    draft = site.draft
    has_list = draft.matches(4, "ASSIGNMENT_OP", "LC")
    if has_list or draft[4].type == "SEMICOLON":
        length = 6 if has_list else 4
        span = Span(draft[0].lexpos, draft[length - 1].end)
        text = f"{draft[0].value} = {draft[2].value}"
        message = "an array is declared with its size after `=`"
        slip = Slip("array-declaration", message, span, f"write {quoted(text)}")
        yield Repair(slip, 0, length, written(text + "{" * has_list, span))


def declaration_repairs(site: Site) -> Iterator[Repair]:
    """`$bool p = true, q;` becomes one declaration for each variable."""
    draft = site.draft
    if draft[0].type != "VAR_TYPE" or site.word.type not in ("COMMA", "ASSIGNMENT_OP"):
        return
    words: list[Word] = []
    depth = 0
    for word in draft.words(0, site.stop):
        depth += (word.type == "LP") - (word.type == "RP")
        words += word.becomes("; $bool") if word.type == "COMMA" and not depth else [word]
    if (
        len(words) > site.stop
        and site.expects("SEMICOLON")
        and draft[site.at + 1].type in OPERAND_START
    ):
        message = "a declaration with a value declares one variable"
        slip = Slip("declaration-list", message, site.word.span, "declare each by itself")
        yield Repair(slip, 0, site.stop, words)


def punctuation_repairs(site: Site) -> Iterator[Repair]:
    """One mark added, changed or taken away, where the words after it then parse."""
    at, word, previous = site.at, site.word, site.previous
    if previous.type == "COMMA" and word.type in ("RP", "RC", "SEMICOLON"):
        message = f"nothing follows this `,` but `{word.value}`"
        slip = Slip("trailing-comma", message, previous.span, "leave the comma out")
        yield Repair(slip, at - 1, at + 1, [*previous.becomes(""), word])
    if at:
        yield from _insertions(site)
    elif word.type == "SEMICOLON":
        message = "no `;` follows a block" if previous.type == "RC" else "this `;` ends nothing"
        yield Repair(
            Slip("extra-semicolon", message, word.span, "leave it out"), 0, 1, word.becomes("")
        )
    is_last_brace = word.type in ("LC", "RC") and not 0 < at < site.stop - 1
    if word.type not in (END, "PROGRAM_END") and not is_last_brace:
        yield from _changes(site)


def _insertions(site: Site) -> Iterator[Repair]:
    draft, at, word, previous = site.draft, site.at, site.word, site.previous
    following = draft.words(at + 1, at + _TRIAL_LENGTH)
    for text in _INSERTIONS:
        words = word.preceded_by(text) if text in "({" else [*written(text, previous.after), word]
        if site.stack.take_all([*words, *following]) and not _opens_block(site, text):
            slip = (
                _missing_semicolon(site)
                if text == ";"
                else site.unexpected(f"add `{text.strip()}`")
            )
            yield Repair(slip, at, at + 1, words)
    if (word.type in _CLOSERS or draft.starts_line(at)) and site.expects("SEMICOLON"):
        yield Repair(_missing_semicolon(site), at, at, written(";", previous.after))


def _changes(site: Site) -> Iterator[Repair]:
    at, word = site.at, site.word
    following = site.draft.words(at + 1, at + 1 + _TRIAL_LENGTH)
    is_mark = word.type not in NAMES and word.type not in ("STRING", "INTEGER", "BOOLEAN")
    is_filler = word.value in ("in", "of", "then", "do")
    is_repeated = word.value == site.previous.value
    for text in _REPLACEMENTS if (is_mark or is_filler) and not is_repeated else ():
        words = word.becomes(" ::" if (text, word.type) == ("::", "COMMA") else text)
        if at and site.stack.take_all([*words, *following]) and not _opens_block(site, text):
            yield Repair(site.unexpected(f"write `{text}`"), at, at + 1, words)
    if (is_mark or is_filler or is_repeated) and site.stack.take_all(following):
        yield Repair(site.unexpected("leave it out"), at, at + 1, word.becomes(""))


def _opens_block(site: Site, text: str) -> bool:
    """A block's braces come in pairs, so they are not changed one at a time."""
    inside = site.stack.take("LC") if text == "{" else site.stack if text == "}" else None
    return bool(inside and inside.take("BREAK"))


def _missing_semicolon(site: Site) -> Slip:
    message = "a `;` is missing at the end of this statement"
    return Slip("missing-semicolon", message, site.previous.after, "add `;`")
