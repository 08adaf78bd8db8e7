"""Likely repairs at the place where the parser stopped, the most particular first."""

from collections.abc import Iterator

from russell.syntax.errors.site import Site
from russell.syntax.errors.words import END, Repair, Slip, Word, quoted, written
from russell.syntax.kinds import NAMES, OPERAND_START
from yacc.source import Span

_SHORTEST_TRIAL, _LONGEST_TRIAL = 2, 40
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
    partner = {"LC": "}", "RC": "{"}.get(word.type, "")
    if word.type != END and not _unbalances(site, partner):
        yield from _changes(site)


def _insertions(site: Site) -> Iterator[Repair]:
    draft, at, word, previous = site.draft, site.at, site.word, site.previous
    following = _trial(site)
    for text in _INSERTIONS:
        words = word.preceded_by(text) if text in "({" else [*written(text, previous.after), word]
        if site.stack.take_all([*words, *following]) and not _unbalances(site, text):
            slip = (
                _missing_semicolon(site)
                if text == ";"
                else site.unexpected(f"add `{text.strip()}`")
            )
            yield Repair(slip, at, at + 1, words)
    ends_here = draft.starts_line(at) or (
        word.type in _CLOSERS and draft[at + 1].type != "SEMICOLON"
    )
    if ends_here and site.expects("SEMICOLON"):
        yield Repair(_missing_semicolon(site), at, at, written(";", previous.after))


def _changes(site: Site) -> Iterator[Repair]:
    at, word = site.at, site.word
    following = _trial(site)
    is_mark = word.type not in NAMES and word.type not in ("STRING", "INTEGER", "BOOLEAN")
    is_filler = word.value in ("in", "of", "then", "do")
    is_repeated = word.value == site.previous.value
    for text in _REPLACEMENTS if (is_mark or is_filler) and not is_repeated else ():
        words = word.becomes(" ::" if (text, word.type) == ("::", "COMMA") else text)
        fits = (at or text == "}") and site.stack.take_all([*words, *following])
        if fits and not _unbalances(site, text):
            yield Repair(site.unexpected(f"write `{text}`"), at, at + 1, words)
    if (is_mark or is_filler or is_repeated) and site.stack.take_all(following):
        yield Repair(site.unexpected("leave it out"), at, at + 1, word.becomes(""))


def _trial(site: Site) -> list[Word]:
    """The words after the error that must parse for a change of punctuation to be believed."""
    rest = min(max(site.stop - site.at - 1, _SHORTEST_TRIAL), _LONGEST_TRIAL)
    return site.draft.words(site.at + 1, site.at + 1 + rest)


def _unbalances(site: Site, text: str) -> bool:
    """Whether `text` is a brace that the source as a whole does not lack."""
    if text not in ("{", "}"):
        return False
    surplus = site.draft.total("LC") - site.draft.total("RC")
    return surplus >= 0 if text == "{" else surplus <= 0


def _missing_semicolon(site: Site) -> Slip:
    message = "a `;` is missing at the end of this statement"
    return Slip("missing-semicolon", message, site.previous.after, "add `;`")
