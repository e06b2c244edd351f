"""Follows every `use`, clip and mask before anything is drawn, to find circles and to count the copies."""

from collections.abc import Callable

from raster.drawing.svg.context import Document
from raster.drawing.svg.tree import Node

_UNDRAWN = ("defs", "symbol", "clipPath", "mask", "pattern", "marker", "filter")
_EFFECTS = {"clip-path": "clipPath", "mask": "mask"}


class _CircleError(Exception):
    pass


def circular_uses(document: Document) -> set[Node]:
    """Those that would show themselves, and so show nothing. Refuses copies past the limit."""
    tree, report, circular = document.tree, document.report, set[Node]()

    def shown(node: Node) -> list[Node]:
        if node.kind != "use":
            return [child for child in node.children if child.kind not in _UNDRAWN]
        return [] if node in circular or (target := tree.target(node.href)) is None else [target]

    def effects(node: Node) -> list[Node]:
        links = ((node.declared.get(name), kind) for name, kind in _EFFECTS.items())
        found = ((tree.by_id.get(link[1:]), kind) for link, kind in links if isinstance(link, str))
        return [target for target, kind in found if target is not None and target.kind == kind]

    def leave_out(node: Node) -> None:
        if node.kind != "use":
            raise _CircleError
        circular.add(node)
        report.fault(node.line, f"<use> of {node.href[:40]} leads back to itself, and is left out")

    if any(node.kind == "use" for node in tree.nodes):
        _count(document, shown, leave_out)
    if any(node.kind in _EFFECTS.values() for node in tree.nodes):
        _count(document, lambda node: shown(node) + effects(node), lambda _: None)
    return circular


def _count(
    document: Document, parts_of: Callable[[Node], list[Node]], on_circle: Callable[[Node], None]
) -> None:
    totals: dict[Node, int] = {}
    entered: set[Node] = set()

    def total(node: Node) -> int:
        if node in entered:
            raise _CircleError
        if node not in totals:
            document.report.check_depth(len(entered) + 1, node.line)
            entered.add(node)
            count = 1
            try:
                for part in parts_of(node):
                    try:
                        count += total(part)
                    except _CircleError:
                        on_circle(node)
            finally:
                entered.remove(node)
            document.report.check("elements drawn, counting every copy", count, node.line)
            totals[node] = count
        return totals[node]

    total(document.tree.root)
