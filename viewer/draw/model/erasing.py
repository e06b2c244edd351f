"""The eraser takes ink out of the shapes that it touches. A group round each notes the strokes."""

import numpy as np

from raster.drawing import Drawing, Freehand, Group, Shape
from raster.drawing.group import is_isolated
from raster.drawing.rendering import alpha_of, overlapping
from raster.geometry.paths import as_xy
from raster.render2d.patches import area_of
from raster.scan.coverage import Window
from raster.style.pens import Style
from raster.support.arrays import Floats
from viewer.draw.model.plane import xy
from viewer.draw.model.scene import Scene

_SURROUNDINGS = 256
"""How far past the canvas ink is looked for, in pixels."""


class Rubbing:
    """One drag. A shape gets only the stretch that passes it, and is made anew only when that changes."""

    def __init__(self, drawing: Drawing, bounds: Floats, style: Style) -> None:
        self._drawing, self._bounds, self._style = drawing, bounds, style
        self._canvas = Window(0, 0, drawing.width, drawing.height)
        self._touched: set[int] = set()
        self._searched = 0
        """How many of the places have been looked under."""
        self._made: dict[int, tuple[list[complex], Shape]] = {}

    def along(self, places: list[complex], *, loose_end: bool, final: bool) -> Scene | None:
        """A loose end may yet swing away. Once it is `final`, a shape of which nothing is left goes."""
        latest = self._stroke(places[max(self._searched - 1, 0) :])
        window, shapes = area_of(latest.bounds, self._canvas), self._drawing.shapes
        near = set(np.flatnonzero(overlapping(self._bounds, window)).tolist()) - self._touched
        rubbed = _Rubbed(latest, window)
        touched = self._touched | {index for index in near if rubbed.touches(shapes[index])}
        if not loose_end:
            self._touched, self._searched = touched, len(places)
        points = as_xy(np.array([*places, places[-1]]))
        reach = self._style.width / 2 + 1
        lows, highs = np.minimum(points[:-1], points[1:]) - reach, np.maximum(points[:-1], points[1:]) + reach
        for index in touched:
            box = self._bounds[index]
            passing = np.flatnonzero(((lows <= box[2:]) & (highs >= box[:2])).all(axis=1))
            stretch = places[passing[0] : passing[-1] + 2]
            if index not in self._made or self._made[index][0] != stretch:
                self._made[index] = stretch, _erased(shapes[index], self._stroke(stretch), self._canvas)
        changes = {index: self._made[index][1] for index in touched}
        gone = [index for index, shape in changes.items() if final and _is_gone(shape, self._canvas)]
        return Scene(self._drawing.updated(changes).removed(gone), label="Erase") if changes else None

    def _stroke(self, places: list[complex]) -> Freehand:
        return Freehand([xy(place) for place in places], style=self._style)


class _Rubbed:
    """A stroke's pixels in a window."""

    def __init__(self, stroke: Freehand, window: Window) -> None:
        self._window = window
        self._mask = alpha_of([stroke], window) > 0 if min(window.width, window.height) > 0 else None

    def touches(self, shape: Shape) -> bool:
        area = area_of(shape.bounds, self._window)
        if shape.locked or shape.hidden or self._mask is None or min(area.width, area.height) <= 0:
            return False
        if isinstance(shape, Group) and _holds_locked(shape):
            return any(map(self.touches, shape.shapes))
        mask = self._mask[area.within(self._window)]
        return bool(mask.any() and alpha_of([shape], area)[mask].any())


def restore(scene: Scene) -> Scene:
    return scene.changing("Restore erased ink", _restored)


def is_erased(shape: Shape) -> bool:
    return isinstance(shape, Group) and (bool(shape.erased) or any(map(is_erased, shape.shapes)))


def _erased(shape: Shape, stroke: Freehand, canvas: Window) -> Shape:
    if not isinstance(shape, Group):
        return Group([shape], erased=[stroke], name=shape.name)
    if not _holds_locked(shape):
        return shape.replace(erased=[*shape.erased, stroke])
    rubbed = _Rubbed(stroke, area_of(stroke.bounds, canvas))
    parts = [_erased(part, stroke, canvas) if rubbed.touches(part) else part for part in shape.shapes]
    return shape.replace(shapes=parts)


def _holds_locked(shape: Shape) -> bool:
    return shape.locked or (isinstance(shape, Group) and any(map(_holds_locked, shape.shapes)))


def _holds_hidden(shape: Shape) -> bool:
    return shape.hidden or (isinstance(shape, Group) and any(map(_holds_hidden, shape.shapes)))


def _is_gone(shape: Shape, canvas: Window) -> bool:
    """One that has more off the canvas, or hidden, stays."""
    window = area_of(shape.bounds, canvas.grown(_SURROUNDINGS))
    is_all_seen = window == area_of(shape.bounds, canvas.grown(_SURROUNDINGS + 1))
    return is_all_seen and not (_holds_hidden(shape) or alpha_of([shape], window).any())


def _restored(shape: Shape) -> Shape:
    if not isinstance(shape, Group) or not is_erased(shape):
        return shape
    whole = shape.replace(shapes=list(map(_restored, shape.shapes)), erased=())
    was_made_for_it = shape.erased and len(shape.shapes) == 1 and not is_isolated(whole)
    return whole.shapes[0].replace(name=shape.name, hidden=shape.hidden) if was_made_for_it else whole
