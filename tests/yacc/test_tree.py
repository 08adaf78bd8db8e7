import copy
import pickle

import pytest

from yacc import Tree
from yacc.conflicts.results import Derivation


class Typed(Tree):
    kind = None


def through_pickle(tree):
    return pickle.loads(pickle.dumps(tree))


def fields(node):
    names = node.children and [child.symbol for child in node.children]
    return node.symbol, names, node.text, node.span


@pytest.mark.parametrize("clone", [copy.deepcopy, through_pickle])
def test_a_tree_10000_deep_is_copied_whole(clone):
    tree = Tree("empty", [])
    for end in range(1, 10_001):
        tree = Tree("list", [tree, Tree("DIGIT", None, str(end % 10), end - 1, end)], None, 0, end)
    twin = clone(tree)
    assert list(map(fields, twin.walk())) == list(map(fields, tree.walk()))
    assert set(twin.walk()).isdisjoint(tree.walk())


def test_a_shallow_copy_shares_its_children():
    tree = Tree("sum", [Tree("NUMBER", None, "1", 2, 3)], None, 2, 3)
    twin = copy.copy(tree)
    assert twin is not tree
    assert twin.children is tree.children
    assert fields(twin) == ("sum", ["NUMBER"], None, (2, 3))


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, through_pickle])
def test_subclasses_keep_their_class_and_fields(clone):
    tree = Typed("sum", [Derivation("empty", 7, [])])
    tree.kind = "int"
    twin = clone(tree)
    assert (type(twin), twin.kind) == (Typed, "int")
    assert (type(twin.children[0]), twin.children[0].rule) == (Derivation, 7)
