"""Ways to look at small pictures in tests."""

import numpy as np

from raster import Canvas


def drawn(method, *arguments, size=(40, 40), **options):
    """The canvas after one call."""
    canvas = Canvas(*size)
    getattr(canvas, method)(*arguments, **options)
    return canvas


def ink(method, *arguments, **options):
    """Which pixels one call changes."""
    return (drawn(method, *arguments, **options).pixels != 255).any(axis=2)


def coverage(method, *arguments, **options):
    """How dark each pixel is after one call in black, from 0 to 1."""
    return 1 - drawn(method, *arguments, **options).pixels[..., 0] / 255


def grid(*rows):
    return np.array([[cell == "#" for cell in row] for row in rows])


def reachable(mask, start, diagonals):
    """The pixels of the mask that connect to (x, y), by plain search."""
    steps = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if diagonals or not (dx and dy)]
    open_pixels = {(x, y) for y, x in np.argwhere(mask).tolist()} - {start}
    found, stack = np.zeros_like(mask), [start]
    while stack:
        x, y = stack.pop()
        found[y, x] = True
        for step in {(x + dx, y + dy) for dx, dy in steps} & open_pixels:
            open_pixels.remove(step)
            stack.append(step)
    return found


def is_connected(mask):
    y, x = np.argwhere(mask)[0].tolist()
    return (reachable(mask, (x, y), diagonals=True) == mask).all()


def outside_of(outline):
    """What a 4-connected flood reaches from beyond the border."""
    return reachable(~np.pad(outline, 1), (0, 0), diagonals=False)[1:-1, 1:-1]
