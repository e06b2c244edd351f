"""Holds a batch drawn on a `Canvas` against the pixels that the textbook loops give, shape by shape."""

import numpy as np

from raster import Canvas


def assert_draws(draw, shapes, pixels_of, size=(40, 30)):
    """`draw(canvas, shapes, colors)` must leave what plotting `pixels_of(shape)` for each in turn does."""
    width, height = size
    expected = np.zeros((height, width), int)
    for number, shape in enumerate(shapes, 1):
        for x, y in pixels_of(shape):
            if 0 <= x < width and 0 <= y < height:
                expected[y, x] = number
    canvas = Canvas(width, height, (0, 0, 0))
    draw(canvas, shapes, np.array([(n % 256, n // 256, 0) for n in range(1, len(shapes) + 1)]))
    drawn = canvas.pixels[..., 0] + 256 * canvas.pixels[..., 1].astype(int)
    wrong = [
        f"({x}, {y}): textbook {_shape(shapes, expected[y, x])}, canvas {_shape(shapes, drawn[y, x])}"
        for y, x in np.argwhere(drawn != expected)[:4]
    ]
    assert not wrong, wrong


def _shape(shapes, number):
    return shapes[number - 1] if number else "nothing"


def random_batches(seed, columns, low=-25, high=65, count=150):
    """Lists of one to six rows of numbers: whole, in halves (the ties of rounding), or of any value."""
    random = np.random.default_rng(seed)
    for turn in range(count):
        rows = random.uniform(low, high, (random.integers(1, 7), columns))
        yield (rows.round(), (2 * rows).round() / 2, rows)[turn % 3].tolist()
