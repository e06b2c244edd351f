"""Makes the manual's picture of the render settings. Run: python -m tools.render_gallery"""

from pathlib import Path

import numpy as np
from PIL import Image

import meshes
import raster

TARGET = Path(__file__).parents[1] / "docs" / "images" / "render-settings.png"


def main() -> None:
    ball, knot, polyhedron = meshes.sphere(1), meshes.sample("knot"), meshes.sample("polyhedron")
    bowl = meshes.sphere(3)
    bowl = meshes.Mesh(bowl.vertices, bowl.triangles[bowl.vertices[bowl.triangles, 1].min(axis=1) < -1e-9])
    cloud = meshes.Mesh(knot.vertices[::5], vertex_colors=knot.vertex_colors[::5])
    rows = [
        [*((ball, {"shading": name}) for name in ("flat", "gouraud", "phong")), (knot, {})],
        [
            (polyhedron, {"wireframe": True, "points": True}),
            (bowl, {"back_face_tint": True, "pitch": 35}),
            (cloud, {"point_size": 2}),
            (meshes.sample("terrain"), {"projection": "orthographic", "pitch": 35, "zoom": 1.1}),
        ],
    ]
    tiles = [
        [raster.render_mesh(mesh, (210, 200), supersample=3, **options).color for mesh, options in row]
        for row in rows
    ]
    Image.fromarray(np.vstack([np.hstack(row) for row in tiles])[..., :3]).save(TARGET, optimize=True)


if __name__ == "__main__":
    main()
