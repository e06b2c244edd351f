"""Triangle coverage and the depth buffer as the textbook has them. The fast code is tested against this."""

import math
from collections.abc import Iterator, Sequence

SUBPIXELS = 256

Point = tuple[int, int]
"""In sub-pixels, from the centre of the top-left pixel, with y down."""


def edge_function(a: Point, b: Point, p: Point) -> int:
    """Twice the area of a, b, p: positive when they run clockwise on screen."""
    return (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])


def is_top_or_left(a: Point, b: Point) -> bool:
    """Going clockwise, a left edge climbs, and a top edge runs level to the right."""
    return b[1] < a[1] or (b[1] == a[1] and b[0] > a[0])


def triangle_pixels(
    corners: Sequence[Point], depths: Sequence[float], width: int, height: int
) -> Iterator[tuple[int, int, float]]:
    """The x, y and depth of each pixel whose centre is inside, or on a top or left edge."""
    if edge_function(*corners) < 0:
        corners, depths = corners[::-1], depths[::-1]
    a, b, c = corners
    area, edges = edge_function(a, b, c), [(b, c), (c, a), (a, b)]
    for y in range(height if area else 0):
        for x in range(width):
            weights = [edge_function(*edge, (x * SUBPIXELS, y * SUBPIXELS)) for edge in edges]
            if all(w > 0 or (w == 0 and is_top_or_left(*e)) for w, e in zip(weights, edges, strict=True)):
                yield x, y, sum(w * depth for w, depth in zip(weights, depths, strict=True)) / area


def nearest_triangles(
    triangles: Sequence[tuple[Sequence[Point], Sequence[float]]], width: int, height: int
) -> tuple[list[list[int]], list[list[float]]]:
    """The z-buffer algorithm: each pixel's nearest triangle and its depth. The first wins a tie."""
    ids = [[-1] * width for _ in range(height)]
    nearest = [[math.inf] * width for _ in range(height)]
    for index, (corners, depths) in enumerate(triangles):
        for x, y, depth in triangle_pixels(corners, depths, width, height):
            if depth < nearest[y][x]:
                ids[y][x], nearest[y][x] = index, depth
    return ids, nearest
