"""The process behind `kernel.Kernel`: reads entity numbers, and answers each with one line of JSON."""

import json
import sys
from typing import Any

import ifcopenshell
import ifcopenshell.geom


def evaluate(entity: Any, settings: Any) -> Any:
    shape = ifcopenshell.geom.create_shape(settings, entity)
    if entity.is_a("IfcObjectPlacement"):
        return [shape.matrix[row::4] for row in range(4)]
    return [shape.verts, shape.faces] if shape.faces else None


def serve(path: str) -> None:
    file = ifcopenshell.open(path)
    settings = ifcopenshell.geom.settings()
    settings.set("convert-back-units", True)
    settings.set("mesher-angular-deflection", 0.2)
    for line in sys.stdin:
        try:
            answer = evaluate(file.by_id(int(line)), settings)
        except RuntimeError:
            answer = None
        print("\nanswer", json.dumps(answer), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
