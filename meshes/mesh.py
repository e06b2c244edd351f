"""The mesh value that readers make and renderers draw."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from meshes import checking
from meshes.materials import Material
from meshes.polygons import seams
from meshes.polygons.pieces import extended
from meshes.polygons.triangulation import triangulate, triangulate_with_corners
from meshes.support.arrays import Array, Bytes, Flags, Floats, Ints, batches, frozen, starts_of, unit_vectors
from meshes.support.progress import Progress, unwatched


class MeshWarning(UserWarning):
    """A file was read, but something in it was odd. The text is also kept in `Mesh.notes`."""


class Mesh:
    """An immutable mesh of polygons, loose edges and points.

    `Mesh(vertices, faces)` takes (V, 3) or (V, 2) positions, and faces as an (F, K) array or a list of index
    lists of any lengths. With `face_sizes`, `faces` is instead all the indices end to end. A face of one or
    two indices is a point or an edge; with no faces the mesh is a point cloud. Colours are RGB or RGBA, a row
    for each vertex or face or one for all: integers in 0..255, or floats in 0..1. Where only some faces have
    a colour, `face_colored` says which. `progress` is told the share of faces cut into triangles so far.

    `corner_uvs` gives texture coordinates for each corner of each face, and `face_materials` each face's
    place in `materials`; one material needs no such list. `vertex_values` and `face_values` name arrays.

    The arrays are copied, and every array below is read-only.
    """

    vertices: Floats
    """(V, 3). The given vertices, followed by one for each place where a face crosses itself."""
    vertex_count: int
    """How many vertices were given: `vertices[:vertex_count]` are the file's own."""
    vertex_colors: Bytes | None
    """(V, 4) RGBA, or None."""
    vertex_normals: Floats | None
    """(V, 3) normals as given, scaled to length 1 (a zero one stays zero), or None."""

    face_count: int
    """F, the number of face records, with points and edges. A face's id is its place among them."""
    face_sizes: Ints
    """(F,) how many indices each face has."""
    face_indices: Ints
    """(sum of face_sizes,) the vertex indices of all faces, end to end."""
    face_colors: Bytes | None
    """(F, 4) RGBA, or None when no face has a colour. An uncoloured face's row is opaque light grey."""
    face_colored: Flags
    """(F,) whether each face has a colour: its own, or else its material's if the vertices have none."""

    materials: tuple[Material, ...] = ()
    face_materials: Ints | None = None
    """(F,) each face's place in `materials`, or -1 where it has none; None with no materials."""
    corner_uvs: Floats | None = None
    """(sum of face_sizes, 2) texture coordinates, a row for each of `face_indices`, or None. v runs up."""

    triangles: Ints
    """(T, 3) indices into `vertices`, in the order of their faces and wound as their faces are."""
    triangle_faces: Ints
    """(T,) the face that each triangle is part of."""
    triangle_edges: Flags
    """(T, 3) whether the side from corner i to corner i + 1 lies on an edge of the face, not across it."""
    triangle_uvs: Floats | None = None
    """(T, 3, 2) the texture coordinates at each triangle's corners, or None."""

    name: str
    """The file's or the sample's name, or ""."""
    notes: tuple[str, ...]
    """What was odd about the file."""

    def __init__(
        self,
        vertices: ArrayLike,
        faces: ArrayLike | Sequence[Sequence[int]] = (),
        *,
        face_sizes: ArrayLike | None = None,
        vertex_colors: ArrayLike | None = None,
        vertex_normals: ArrayLike | None = None,
        face_colors: ArrayLike | None = None,
        face_colored: ArrayLike | None = None,
        name: str = "",
        notes: Iterable[str] = (),
        progress: Progress | None = None,
        corner_uvs: ArrayLike | None = None,
        materials: Iterable[Material] = (),
        face_materials: ArrayLike | None = None,
        vertex_values: Mapping[str, ArrayLike] | None = None,
        face_values: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        given = checking.positions(vertices)
        sizes, indices = checking.faces(faces, face_sizes, len(given))
        tints = checking.colors(vertex_colors, len(given), "vertex_colors")
        normals = checking.normals(vertex_normals, len(given))
        paints, painted = checking.face_colors(face_colors, face_colored, len(sizes))
        uvs = checking.corner_uvs(corner_uvs, len(indices))
        palette = _checked_materials(materials, has_uvs=uvs is not None)
        choices = checking.face_materials(face_materials, len(sizes), len(palette))
        if choices is not None and tints is None:
            paints, painted = _with_material_colors(paints, painted, palette, choices)
        values = {
            "_vertex_values": checking.named_values(vertex_values, len(given), "vertex_values"),
            "_face_values": checking.named_values(face_values, len(sizes), "face_values"),
        }
        if uvs is None:
            cut, triangle_uvs = triangulate(given, sizes, indices, progress or unwatched), None
        else:
            cut, triangle_uvs = triangulate_with_corners(given, sizes, indices, uvs, progress or unwatched)
        arrays = {
            "vertices": cut.extend(given),
            "vertex_colors": None if tints is None else cut.extend(tints),
            "vertex_normals": None if normals is None else unit_vectors(cut.extend(unit_vectors(normals))),
            "face_sizes": sizes,
            "face_indices": indices,
            "face_colors": paints,
            "face_colored": painted,
            "triangles": cut.triangles,
            "triangle_faces": cut.faces,
            "triangle_edges": cut.edges,
            "triangle_uvs": triangle_uvs,
            "corner_uvs": uvs,
            "face_materials": choices,
            "_crossed": cut.crossed,
            "_shares": cut.shares,
        }
        self.__setstate__({**arrays, **values, "materials": palette})
        vars(self).update(vertex_count=len(given), face_count=len(sizes), name=name, notes=tuple(notes))

    def __setstate__(self, state: Mapping[str, object]) -> None:
        for key, value in state.items():
            vars(self)[key] = frozen(value) if isinstance(value, np.ndarray) else value

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"a Mesh cannot be changed; make a new one with the {name} that you want")

    __delattr__ = __setattr__

    def __repr__(self) -> str:
        name = f" {self.name!r}" if self.name else ""
        return f"<Mesh{name}: {self.vertex_count:,} vertices, {self.face_count:,} faces>"

    @property
    def vertex_values(self) -> Mapping[str, Array]:
        """Named (vertex_count,) arrays, such as a PLY file's "quality". They may hold NaN."""
        return self._named("_vertex_values")

    @property
    def face_values(self) -> Mapping[str, Array]:
        """Named (F,) arrays, such as a PLY file's "label". They may hold NaN."""
        return self._named("_face_values")

    def _named(self, key: str) -> Mapping[str, Array]:
        return MappingProxyType({name: frozen(array) for name, array in vars(self).get(key, {}).items()})

    def at_all_vertices(self, values: ArrayLike) -> Floats:
        """A value for each given vertex, followed by their blend wherever a face crosses itself."""
        given = np.asarray(values, np.float64)
        if given.shape != (self.vertex_count,):
            raise ValueError(f"values must have shape ({self.vertex_count},), not {given.shape}")
        if len(self.vertices) == self.vertex_count:
            return given
        with np.errstate(invalid="ignore", over="ignore"):  # values may be infinite
            return extended(given[:, None], vars(self)["_crossed"], vars(self)["_shares"])[:, 0]

    def face(self, index: int) -> Ints:
        """(K,) the vertex indices of one face."""
        start = self._face_starts[index]
        return self.face_indices[start : start + self.face_sizes[index]]

    @cached_property
    def points(self) -> Ints:
        """(P,) the vertices to draw as dots: faces of one index, or every vertex of a point cloud."""
        if not self.face_count:
            return frozen(np.arange(self.vertex_count))
        return frozen(self.face_indices[self._starts_of(self.point_faces)])

    @cached_property
    def point_faces(self) -> Ints:
        """(P,) the face that each point is; -1 in a point cloud."""
        if not self.face_count:
            return frozen(np.full(self.vertex_count, -1, np.int64))
        return frozen(np.flatnonzero(self.face_sizes == 1))

    @cached_property
    def segments(self) -> Ints:
        """(S, 2) the ends of the loose edges: faces of two indices."""
        ends: Ints = self.face_indices[self._starts_of(self.segment_faces)[:, None] + np.arange(2)]
        return frozen(ends)

    @cached_property
    def segment_faces(self) -> Ints:
        """(S,) the face that each loose edge is."""
        return frozen(np.flatnonzero(self.face_sizes == 2))

    @cached_property
    def bounds(self) -> Floats:
        """(2, 3) the least and the greatest x, y and z of all vertices, used or not; zeros with none."""
        if not self.vertex_count:
            return frozen(np.zeros((2, 3)))
        axes = self.vertices[: self.vertex_count].T
        return frozen(np.array([[axis.min() for axis in axes], [axis.max() for axis in axes]]))

    @cached_property
    def triangle_normals(self) -> Floats:
        """(T, 3) unit normals, towards the side that sees the corners anticlockwise; zero with no area."""
        normals = np.empty(self.triangles.shape)
        for batch in batches(len(normals)):
            normals[batch] = unit_vectors(self._scaled_cross_products(batch))
        return frozen(normals)

    @cached_property
    def area(self) -> float:
        """The area of all triangles."""
        parts = (self._scaled_cross_products(batch) for batch in batches(len(self.triangles)))
        return sum(float(np.linalg.norm(part, axis=1).sum()) for part in parts) / 2 * self._scale**2

    @cached_property
    def is_closed(self) -> bool:
        """Whether there are polygons and no border: an even number of them meet at every edge.

        Vertices at exactly the same place count as one, so a seam for colours or textures is no border.
        A polygon that is given twice neither closes a border nor opens one.
        """
        if not len(self.triangles):
            return False
        polygons = self.face_sizes > 2
        if polygons.all():
            return seams.is_closed(self.vertices, self.face_sizes, self.face_indices)
        corners = self.face_indices[polygons.repeat(self.face_sizes)]
        return seams.is_closed(self.vertices, self.face_sizes[polygons], corners)

    @cached_property
    def _face_starts(self) -> Ints:
        return starts_of(self.face_sizes)

    def _starts_of(self, faces: Ints) -> Ints:
        return self._face_starts[faces] if len(faces) else faces

    @cached_property
    def _scale(self) -> float:
        """A power of two near the mesh's size. Dividing by it is exact, and keeps products in range."""
        return float(np.ldexp(1.0, np.frexp(np.ptp(self.bounds, axis=0).max())[1]))

    def _scaled_cross_products(self, batch: slice) -> Floats:
        a, b, c = self.vertices.take(self.triangles[batch].T, axis=0)
        products: Floats = np.cross((b - a) / self._scale, (c - a) / self._scale)
        return products


def _checked_materials(given: Iterable[Material], *, has_uvs: bool) -> tuple[Material, ...]:
    materials = tuple(given) if isinstance(given, Iterable) else None
    if materials is None or not all(isinstance(each, Material) for each in materials):
        raise ValueError("materials must be a list of Material")
    if not has_uvs and any(each.texture is not None for each in materials):
        raise ValueError("a material has a texture, but there are no corner_uvs to place it")
    return materials


def _with_material_colors(
    paints: Bytes | None, painted: Flags, materials: Sequence[Material], choices: Ints
) -> tuple[Bytes | None, Flags]:
    colors = [*(each.color for each in materials), None]  # the last is for -1
    colored = painted | np.array([color is not None for color in colors])[choices]
    if not colored.any():
        return None, colored
    rgba = np.array([color or checking.UNCOLORED for color in colors], np.uint8).take(choices, axis=0)
    return rgba if paints is None else np.where(painted[:, None], paints, rgba), colored
