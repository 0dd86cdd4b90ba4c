"""Gather the definitions in a tree at its top, so that a formula is written with one `where`."""

from __future__ import annotations

from intdiffalg.expressions.tree import Node, Symbol, Where, fresh_name, substitute, walk, where


def hoist_definitions(node: Node) -> Node:
    """Return `node` with the definitions of its parts gathered at the top, renamed where two names clash."""
    parts = list(walk(node))
    if not any(isinstance(part, Where) for part in parts[1:]):
        return node
    taken = {part.name for part in parts if isinstance(part, Symbol)}
    free = _free_names(node)
    names: dict[Node, str] = {}
    # By identity, as a part may occur very often. Holding it keeps its id from being reused.
    lifted: dict[int, tuple[Node, Node]] = {}

    def lift(part: Node) -> Node:
        if not isinstance(part, Where):
            return part.map(lift)
        if id(part) not in lifted:
            lifted[id(part)] = part, without_definitions(part)
        return lifted[id(part)][1]

    def without_definitions(part: Where) -> Node:
        renamed: dict[str, Node] = {}
        for name, value in part.definitions:
            value = lift(substitute(value, renamed))
            if value not in names:
                names[value] = fresh_name(name, taken) if name in free or name in names.values() else name
                taken.add(names[value])
            if names[value] != name or name in renamed:
                renamed[name] = Symbol(names[value])
        return lift(substitute(part.body, renamed))

    body = lift(node)
    return where(body, ((name, value) for value, name in names.items()))


def _free_names(node: Node) -> set[str]:
    names = {node.name} if isinstance(node, Symbol) else set().union(*map(_free_names, node.children()))
    return names.difference(name for name, _ in node.definitions) if isinstance(node, Where) else names
