"""Print a mesh's counts, bounds and area, and whether it is closed."""

import argparse
import json
from typing import Any

import numpy as np

import meshes
from viewer.errors import Exit

EXAMPLE = "  rasterlab info cow.off\n  rasterlab info cow.off --json"

_SHAPES = {1: "points", 2: "edges", 3: "triangles", 4: "quadrilaterals"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "mesh", metavar="MESH", help="an OFF file; OBJ, STL, PLY or glTF with the extra 'formats'"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    facts = {"file": arguments.mesh, **_facts(meshes.load(arguments.mesh))}
    print(json.dumps(facts) if arguments.json else _as_text(facts))
    return Exit.DONE


def _facts(mesh: meshes.Mesh) -> dict[str, Any]:
    return {
        "vertices": mesh.vertex_count,
        "faces": mesh.face_count,
        "face_sizes": {size: int(count) for size, count in enumerate(np.bincount(mesh.face_sizes)) if count},
        "triangles": len(mesh.triangles),
        "bounds": mesh.bounds.tolist(),
        "area": mesh.area,
        "closed": mesh.is_closed,
        "vertex_colors": mesh.vertex_colors is not None,
        "colored_faces": int(mesh.face_colored.sum()),
        "normals": mesh.vertex_normals is not None,
        "notes": list(mesh.notes),
    }


def _as_text(facts: dict[str, Any]) -> str:
    low, high = facts["bounds"]
    kinds = [f"{_SHAPES.get(size, f'{size}-gons')}: {count:,}" for size, count in facts["face_sizes"].items()]
    colored = ["vertices"] * facts["vertex_colors"]
    if facts["colored_faces"]:
        colored.append(f"{facts['colored_faces']:,} of {facts['faces']:,} faces")
    rows = {
        "vertices": f"{facts['vertices']:,}",
        "faces": f"{facts['faces']:,}" + (f" ({', '.join(kinds)})" if kinds else ""),
        "triangles": f"{facts['triangles']:,}",
        **{axis: f"{a + 0:.7g} to {b + 0:.7g}" for axis, a, b in zip("xyz", low, high, strict=True)},
        "size": " x ".join(f"{b - a:.7g}" for a, b in zip(low, high, strict=True)),
        "area": f"{facts['area']:.7g}",
        "closed": "yes" if facts["closed"] else "no",
        "colours": " and ".join(colored) or "none",
        "normals": "yes" if facts["normals"] else "no",
    }
    return "\n".join(f"{label:11}{value}" for label, value in rows.items())
