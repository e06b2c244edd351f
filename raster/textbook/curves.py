"""Points on Bézier curves and uniform cubic B-splines."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from raster.textbook.points import XY


class BezierStep(NamedTuple):
    t: float
    levels: tuple[tuple[XY, ...], ...]
    """The control points, then each round of interpolation, down to a single point."""

    @property
    def point(self) -> XY:
        return self.levels[-1][0]


class SplineStep(NamedTuple):
    span: int
    """The first of the four control points that count."""
    t: float
    weights: tuple[float, ...]
    point: XY


def de_casteljau(points: Sequence[XY], steps: int) -> Iterator[BezierStep]:
    """For each t, divide every leg of the polygon in that ratio, and again, until one point is left."""
    for step in range(steps + 1):
        t = step / steps
        levels = [tuple(points)]
        while len(levels[-1]) > 1:
            legs = pairwise(levels[-1])
            levels.append(
                tuple(((1 - t) * x0 + t * x1, (1 - t) * y0 + t * y1) for (x0, y0), (x1, y1) in legs)
            )
        yield BezierStep(t, tuple(levels))


def cubic_bspline(points: Sequence[XY], steps: int) -> Iterator[SplineStep]:
    """Each span blends four consecutive control points with the same four cubic weights."""
    spans = len(points) - 3
    for span in range(spans):
        for step in range(steps + (span == spans - 1)):  # a span's end is the next one's start
            t = step / steps
            weights = (
                (1 - t) ** 3 / 6,
                (3 * t**3 - 6 * t**2 + 4) / 6,
                (-3 * t**3 + 3 * t**2 + 3 * t + 1) / 6,
                t**3 / 6,
            )
            x = sum(weight * points[span + k][0] for k, weight in enumerate(weights))
            y = sum(weight * points[span + k][1] for k, weight in enumerate(weights))
            yield SplineStep(span, t, weights, (x, y))
