"""The depth buffer. A pixel holds one integer key, depth above and triangle id below, and the least key wins.

So the result does not depend on the order of drawing, and of two triangles at one depth the earlier is seen.
"""

import numpy as np

from raster.arrays import Array, Ints, chunks, owners, starts_of
from raster.render3d.blocks import BLOCK
from raster.render3d.coverage import Spans

ID_BITS = 28
ID_MASK = (1 << ID_BITS) - 1
EMPTY = np.iinfo(np.int64).max
_DEPTH_STEPS = float(1 << 34)


class DepthBuffer:
    """Keys for the box of the picture from (left, top) up to (right, bottom), where the mesh can be."""

    def __init__(self, left: int, top: int, right: int, bottom: int) -> None:
        self.left, self.top = left, top
        self.keys = np.full((bottom - top, right - left), EMPTY)
        self.box = (slice(top, bottom), slice(left, right))

    def draw(self, spans: Spans, ids: Ints) -> None:
        """`ids` has the id of each triangle that the spans refer to."""
        places = (spans.rows - self.top) * self.keys.shape[1] + (spans.lefts - self.left)
        steps = depth_keys(spans.slopes.clip(-1, 1))
        # Key and place both grow evenly along a span. The products may wrap round; the sums come out right.
        keys = (depth_keys(spans.depths.clip(0, 1)) | ids.take(spans.triangles)) - steps * places
        for batch in chunks(spans.lengths, 2 * BLOCK):
            lengths = spans.lengths[batch]
            span = owners(lengths)
            pixels = (places[batch] - starts_of(lengths)).take(span) + np.arange(len(span))
            np.minimum.at(
                self.keys.ravel(), pixels, keys[batch].take(span) + steps[batch].take(span) * pixels
            )


def depth_keys(window_depths: Array) -> Ints:
    keys: Ints = (window_depths * _DEPTH_STEPS).astype(np.int64) << ID_BITS
    return keys


def window_depths(keys: Ints) -> Array:
    return (keys >> ID_BITS) / _DEPTH_STEPS
