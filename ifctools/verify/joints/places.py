"""Name the joints: every connection of a node, and whatever of the node they leave open."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ifctools.geometry.axes import Vec, vec
from ifctools.joints.connection import Connection
from ifctools.joints.nodes import Nodes
from ifctools.model.model import Joint, Model


class Named(NamedTuple):
    id: str
    position: Vec
    members: tuple[str, ...]
    connection: Connection | None = None


def name_joints(model: Model, nodes: Nodes, connections: Sequence[Connection]) -> Iterator[Named]:
    """A node with one result lends it its id. Otherwise its connections are J4.1, J4.2..., and the rest is J4.

    A base, and a connection between members that have no node, is numbered after the nodes.
    """
    at_node: dict[str | None, list[Connection]] = defaultdict(list)
    for connection in sorted(connections, key=_place):
        node = None if connection.on_ground else nodes.at(connection.tip, connection.support)
        joins = node and any(contact.member == connection.support.id for contact in node.contacts)
        at_node[node.id if node and joins else None].append(connection)
    for node in model.joints:
        here = at_node.get(node.id, ())
        rest = _left_open(node, here) if here else tuple(contact.member for contact in node.contacts)
        for number, connection in enumerate(here, start=1):
            yield _named(f"{node.id}.{number}" if rest or len(here) > 1 else node.id, connection)
        if rest:
            yield Named(node.id, node.position, rest)
    for number, connection in enumerate(at_node.get(None, ()), start=len(model.joints) + 1):
        yield _named(f"J{number}", connection)


def _place(connection: Connection) -> tuple[int, int, int, str]:
    x, y, z = (connection.face.origin + 50 * connection.tip.away).round().astype(int).tolist()
    return z, y, x, connection.tip.member.id


def _named(name: str, connection: Connection) -> Named:
    members = dict.fromkeys((connection.tip.member.id, connection.support.id))
    return Named(name, vec(connection.face.origin), tuple(members), connection)


def _left_open(node: Joint, connections: Sequence[Connection]) -> tuple[str, ...]:
    """One member for each group that the connections join, if there are several groups. A support stands for it."""
    leader = {contact.member: contact.member for contact in node.contacts}
    for connection in connections:
        held, support = leader[connection.tip.member.id], leader[connection.support.id]
        leader = {member: support if group == held else group for member, group in leader.items()}
    groups = tuple(member for member, group in leader.items() if member == group)
    return groups if len(groups) > 1 else ()
