"""The editable document: frozen shapes, edits, rendering and files. The names in `__all__` are public."""

from raster.drawing.base import Shape
from raster.drawing.document import Drawing
from raster.drawing.edits import clip_shape, seed_fill
from raster.drawing.group import Group
from raster.drawing.pixel_shapes import Image, Region, Text
from raster.drawing.rendering import render
from raster.drawing.sample import sample_drawing
from raster.drawing.shapes import (
    Arc,
    Bezier,
    BSpline,
    Circle,
    Elbow,
    Ellipse,
    Freehand,
    Line,
    Point,
    Polygon,
    Polyline,
    Rectangle,
)

__all__ = [
    "Arc",
    "BSpline",
    "Bezier",
    "Circle",
    "Drawing",
    "Elbow",
    "Ellipse",
    "Freehand",
    "Group",
    "Image",
    "Line",
    "Point",
    "Polygon",
    "Polyline",
    "Rectangle",
    "Region",
    "Shape",
    "Text",
    "clip_shape",
    "render",
    "sample_drawing",
    "seed_fill",
]
