"""Access to IFC entities, and the errors that reading one of them can raise.

Code that runs for every element takes attributes by position (`get_argument`), which is four times as fast as by name.
"""

from typing import Any

from shapely.errors import ShapelyError

from ifctools.errors import Unreadable

Entity = Any  # ifcopenshell.entity_instance
File = Any  # ifcopenshell.file


class NeedsKernel(Unreadable):
    """Geometry of a kind that only IfcOpenShell's geometry kernel evaluates."""


# The parser does not check attribute types, so a missing or mistyped attribute shows only when it is used.
MALFORMED = (ValueError, TypeError, AttributeError, LookupError, ArithmeticError, RuntimeError, ShapelyError)


def cause_of(error: Exception) -> str:
    """One of the MALFORMED errors, in a user's words."""
    return str(error) if isinstance(error, Unreadable) else "an attribute is missing or holds the wrong kind of value"


def describe(entity: Entity) -> str:
    return f"#{entity.id()} {entity.is_a()}"


def text_at(entity: Entity, position: int) -> str:
    """A text attribute without surrounding white space; empty if it is unset."""
    value = entity.get_argument(position)
    return value.strip() if isinstance(value, str) else ""


def entities_at(entity: Entity, position: int) -> tuple[Entity, ...]:
    """The entities in an attribute that holds one, several or none."""
    value = entity.get_argument(position)
    if isinstance(value, tuple):
        return value if value and hasattr(value[0], "is_a") else ()
    return (value,) if hasattr(value, "is_a") else ()
