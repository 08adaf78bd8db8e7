"""Read back what Graphviz drew."""

from itertools import combinations
from typing import NamedTuple
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
DANGLING = """%token IF COND ELSE PRINT
%%
stmt: IF COND stmt | IF COND stmt ELSE stmt | PRINT ;
"""
SUMS = """%token NUM
%left '+'
%left '*'
%%
e: e '+' e | e '*' e | NUM ;
"""
ODD_NAMES = r"""%%
s: s "<script>" s | "\"&" | "\\N" | "]]>" | "&amp;" | "a:b{|}" | "é" ;
"""


class Word(NamedTuple):
    text: str
    left: float
    right: float
    baseline: float
    size: float


def _word(element):
    text = (element.text or "").replace("\xa0", " ")
    size = float(element.get("font-size"))
    letter, x = size * 0.6, float(element.get("x"))
    x -= len(text) * letter * {"start": 0, "middle": 0.5, "end": 1}[element.get("text-anchor")]
    left = x + (len(text) - len(text.lstrip())) * letter
    return Word(
        text.strip(), left, left + len(text.strip()) * letter, float(element.get("y")), size
    )


def placed_words(svg):
    words = map(_word, ElementTree.fromstring(svg).iter(f"{SVG}text"))
    return [word for word in words if word.text]


def words_in(svg):
    return [word.text for word in placed_words(svg)]


def overlapping_words(svg):
    return [
        (one.text, other.text)
        for one, other in combinations(placed_words(svg), 2)
        if abs(one.baseline - other.baseline) < 0.8 * min(one.size, other.size)
        and min(one.right, other.right) - max(one.left, other.left) > 1
    ]


def edges_in(svg):
    """The source, target and label of each edge, and whether it is dashed."""
    return [
        (
            *group.findtext(f"{SVG}title").split("->"),
            "".join(_word(text).text for text in group.iter(f"{SVG}text")),
            "stroke-dasharray" in group.find(f"{SVG}path").attrib,
        )
        for group in ElementTree.fromstring(svg).iter(f"{SVG}g")
        if group.get("class") == "edge"
    ]


def nodes_in(svg):
    """The text of each node, by name."""
    return {
        group.findtext(f"{SVG}title"): " ".join(_word(t).text for t in group.iter(f"{SVG}text"))
        for group in ElementTree.fromstring(svg).iter(f"{SVG}g")
        if group.get("class") == "node"
    }
