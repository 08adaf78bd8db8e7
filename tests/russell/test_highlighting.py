import random

from pygments import token
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename

from russell.highlighting import RussellLexer
from tests.russell.syntax.sentences import program_words, untidy_text


def styled(text):
    return [pair for pair in RussellLexer().get_tokens(text) if pair[0] is not token.Whitespace]


def test_pygments_finds_it_by_name_and_by_extension():
    assert isinstance(get_lexer_by_name("russell"), RussellLexer)
    assert isinstance(get_lexer_for_filename("prog.rsl"), RussellLexer)


def test_it_follows_the_rules_that_no_pattern_could():
    assert styled('A:out:; --\nhidden;\n--\nA:out[0] "--\\n\\d" ?') == [
        (token.Name, "A"),
        (token.Name.Builtin, ":out:"),
        (token.Punctuation, ";"),
        (token.Comment, "--\nhidden;\n--"),
        (token.Name.Variable, "A:out"),
        (token.Punctuation, "["),
        (token.Number.Integer, "0"),
        (token.Punctuation, "]"),
        (token.String.Double, '"--'),
        (token.String.Escape, "\\n"),
        (token.String.Double, "\\"),
        (token.String.Double, 'd"'),
        (token.Error, "?"),
    ]


def test_no_text_is_lost_even_from_part_of_a_program():
    for seed in range(100):
        rng = random.Random(seed)
        text = untidy_text(rng, program_words(rng))
        text = text[rng.randrange(10) : rng.randrange(len(text))]
        offset = 0
        for start, _, part in RussellLexer().get_tokens_unprocessed(text):
            assert (start, part) == (offset, text[offset : offset + len(part)])
            offset += len(part)
        assert offset == len(text)
