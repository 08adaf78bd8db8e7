"""A tree as DOT, with every node and line already in its place."""

from __future__ import annotations

from collections.abc import Container
from itertools import pairwise
from typing import TYPE_CHECKING

from yacc.render import dot
from yacc.render.outline import Outline
from yacc.render.tree_geometry import Box, Geometry, Point, place_tree
from yacc.tree import Tree

if TYPE_CHECKING:
    from graphviz import Digraph

MAX_NODES = 20_000
_NARROWING = "narrow it with --lines A-B or --depth N"
_WIDEST_UPRIGHT = 2400  # points; labels are wide, so a larger tree reads better sideways

_TOKEN = {"style": "rounded,filled", "color": dot.BLUE, "fillcolor": dot.PALE_BLUE}
_UNEXPANDED = {"style": "rounded,filled", "fillcolor": dot.PANEL}
_MARKED = {"style": "filled", "color": dot.AMBER, "fillcolor": dot.PALE_AMBER, "penwidth": "1.6"}


def tree_picture(root: Outline, sideways: bool | None = None) -> dot.Picture:
    """With no direction given, the tree is upright unless it is very wide."""
    dot.refuse_past(MAX_NODES, sum(1 for _ in root.walk()), "nodes", _NARROWING)
    geometry = place_tree(root, sideways=bool(sideways))
    if sideways is None and geometry.width > _WIDEST_UPRIGHT:
        geometry = place_tree(root, sideways=True)
    graph = placed_graph("tree")
    add_tree(graph, geometry)
    return dot.Picture(graph.source, _NARROWING)


def placed_graph(name: str) -> Digraph:
    """A graph that Graphviz only paints."""
    graph = dot.new_graph(name, layout="nop2", outputorder="edgesfirst")
    graph.node_attr.update(shape="box", fixedsize="true", margin="0", color="none")
    graph.edge_attr.update(dir="none")
    return graph


def add_tree(
    graph: Digraph,
    geometry: Geometry,
    corner: Point = (0, 0),
    marked: Container[Tree | None] = (),
    prefix: str = "n",
) -> None:
    """Draw a tree from its top left `corner`. The `marked` nodes and their lines stand out."""
    names = {box: f"{prefix}{index}" for index, box in enumerate(geometry.boxes)}
    for box, name in names.items():
        look = {"token": _TOKEN, "unexpanded": {**_UNEXPANDED, "color": dot.LINE}}.get(box.kind, {})
        graph.node(
            name,
            dot.label(_label(box, geometry.sideways, box.tree in marked)),
            pos=position((box.x, box.y), corner),
            width=f"{box.width / 72:.3f}",
            height=f"{box.height / 72:.3f}",
            **(_MARKED if box.tree in marked else look),
        )
    for parent, child, points in geometry.links:
        look = {"color": dot.AMBER, "penwidth": "2"} if parent.tree in marked else {}
        graph.edge(names[parent], names[child], pos=spline(points, corner), **look)


def position(point: Point, corner: Point = (0, 0)) -> str:
    """Graphviz's y grows upwards."""
    return f"{corner[0] + point[0]:.1f},{-corner[1] - point[1]:.1f}"


def spline(points: list[Point], corner: Point = (0, 0)) -> str:
    """Straight pieces, as the Bézier curves that Graphviz asks for."""
    controls = [points[0], *(p for start, end in pairwise(points) for p in (start, end, end))]
    return " ".join(position(point, corner) for point in controls)


def _label(box: Box, sideways: bool, is_marked: bool) -> dot.Markup:
    colour = dot.MUTED if box.kind == "blank" else dot.INK
    title = dot.text(box.title, colour, bold=is_marked or box.kind == "token")
    if not box.subtitle:
        return title
    colour = dot.BLUE if box.kind == "token" else dot.MUTED
    if sideways:
        return dot.joined(title, dot.text(f" {box.subtitle}", colour, dot.SMALL))
    return dot.lines([title, dot.text(box.subtitle, colour, dot.SMALL)])
