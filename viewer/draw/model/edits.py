"""Edits of the selection and of the drawing. Each takes a scene and returns a new one."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from raster.drawing import Freehand, Group, Image, Line, Polygon, Region, Shape, Text, clip_shape
from raster.drawing.base import Leaf
from raster.geometry.clip import Box, Clip
from raster.style.colors import RGBA
from viewer.draw.model.kinds import ERASER_NAME, is_closed
from viewer.draw.model.scene import Scene, Selection, with_leaves
from viewer.draw.model.settings import Settings, visibly_restyled


def select_all(scene: Scene) -> Scene:
    return scene.selecting(index for index, shape in enumerate(scene.drawing.shapes) if not shape.hidden)


def select_next(scene: Scene, step: int) -> Scene:
    """The visible shape above (1) or below (-1) the selection, going round at the ends."""
    visible, chosen = select_all(scene).selection.indices[::step], scene.selection.indices[::step]
    beyond = [index for index in visible if chosen and (index - chosen[-1]) * step > 0]
    return scene.selecting((beyond or visible)[:1])


def delete(scene: Scene, label: str = "Delete") -> Scene:
    return Scene(scene.drawing.removed(scene.selection.indices), label=label)


def clear(scene: Scene) -> Scene:
    return Scene(scene.drawing.replace(shapes=()), label="Clear")


def duplicate(scene: Scene) -> Scene:
    """The copies lie exactly on their originals, and keep the pivot."""
    copies = scene.adding("Duplicate", *scene.shapes)
    return replace(copies, selection=replace(scene.selection, indices=copies.selection.indices))


def group(scene: Scene) -> Scene:
    indices = scene.selection.indices
    return Scene(scene.drawing.grouped(indices), Selection((indices[-1] - len(indices) + 1,)), "Group")


def ungroup(scene: Scene) -> Scene:
    chosen: list[int] = []
    gained = 0
    for index, shape in zip(scene.selection.indices, scene.shapes, strict=True):
        count = len(shape.shapes) if isinstance(shape, Group) else 1
        chosen += range(index + gained, index + gained + count)
        gained += count - 1
    return Scene(scene.drawing.ungrouped(scene.selection.indices), label="Ungroup").selecting(chosen)


def reorder(scene: Scene, gap: int, label: str = "Reorder") -> Scene:
    """Move the selection to just below the shape that now has the index `gap`."""
    indices = scene.selection.indices
    below = gap - sum(index < gap for index in indices)
    moved = replace(scene.selection, indices=tuple(range(below, below + len(indices))))
    return Scene(scene.drawing.reordered(indices, below), moved, label)


def restack(scene: Scene, step: int) -> Scene:
    """Each selected shape changes places with the one above it (1) or below it (-1)."""
    shapes, chosen = list(scene.drawing.shapes), set(scene.selection.indices)
    for index in scene.selection.indices[::-step]:
        if 0 <= (other := index + step) < len(shapes) and other not in chosen:
            shapes[index], shapes[other] = shapes[other], shapes[index]
            chosen ^= {index, other}
    moved = replace(scene.selection, indices=tuple(sorted(chosen)))
    return Scene(scene.drawing.replace(shapes=shapes), moved, "Raise" if step > 0 else "Lower")


def set_hidden(scene: Scene, indices: Iterable[int], hidden: bool) -> Scene:
    shapes = scene.drawing.shapes
    changes = {i: shapes[i].replace(hidden=hidden) for i in indices if shapes[i].hidden != hidden}
    edited = Scene(scene.drawing.updated(changes), scene.selection, "Hide" if hidden else "Show")
    return edited.selecting(set(scene.selection.indices) - changes.keys()) if hidden else edited


def set_locked(scene: Scene, indices: Iterable[int], locked: bool) -> Scene:
    shapes = scene.drawing.shapes
    changes = {i: shapes[i].replace(locked=locked) for i in indices if shapes[i].locked != locked}
    edited = Scene(scene.drawing.updated(changes), scene.selection, "Lock" if locked else "Unlock")
    return edited.selecting(scene.selection.indices)


def rename(scene: Scene, name: str) -> Scene:
    return scene.changing("Rename", lambda shape: shape.replace(name=name))


def restyle(scene: Scene, changes: dict[str, Any], settings: Settings) -> Scene:
    """Each shape takes the changes that can show on it, and none that would leave it invisible."""

    def restyled(leaf: Leaf) -> Leaf:
        if is_closed(leaf):
            style = visibly_restyled(leaf.style, changes, settings)
            return leaf.restyled(**changes | {"stroke": style.stroke, "fill": style.fill})
        taken = {name: value for name, value in changes.items() if value is not None and _shows(leaf, name)}
        return leaf.restyled(**taken) if taken else leaf

    return scene.changing_leaves("Change style", restyled)


def _shows(leaf: Leaf, name: str) -> bool:
    if isinstance(leaf, Region):
        return name in ("fill", "antialias")
    if isinstance(leaf, Text | Image):
        return name == "antialias" or (name == "stroke" and isinstance(leaf, Text))
    return name != "fill"


def reshape(scene: Scene, kind: type[Leaf], changes: dict[str, Any]) -> Scene:
    """Change fields, such as `radius` or `font`, of the selected shapes of one kind."""
    return scene.changing_leaves(
        "Change shape", lambda leaf: leaf.replace(**changes) if isinstance(leaf, kind) else leaf
    )


def clip(scene: Scene, box: Box, algorithm: str, keep: str) -> Scene:
    """Clip the selection or, if there is none, all that is visible."""
    targets = scene if scene.shapes else select_all(scene)
    pairs = zip(targets.selection.indices, targets.shapes, strict=True)
    changes = {index: _clipped(shape, box, algorithm, keep) for index, shape in pairs}
    kept = [i for i in range(len(scene.drawing.shapes)) if changes.get(i, True)]
    chosen = tuple(new for new, old in enumerate(kept) if old in changes) if scene.shapes else ()
    return Scene(scene.drawing.updated(changes), Selection(chosen), "Clip")


def _clipped(shape: Shape, box: Box, algorithm: str, keep: str) -> Shape | None:
    """Only what an algorithm cuts can vanish. Any other shape stays under a mask, even if nothing shows."""
    if shape.locked:
        return shape
    if isinstance(shape, Group):
        parts = [part for each in shape.shapes if (part := _clipped(each, box, algorithm, keep))]
        return shape.replace(shapes=parts) if parts else None
    left, top, right, bottom = shape.bounds
    if right < box[0] or left > box[2] or bottom < box[1] or top > box[3]:  # spares most shapes the checks
        rest = None if keep == "inside" else shape
    else:
        rest = clip_shape(shape, box, algorithm, keep=keep)
    is_cut = (isinstance(shape, Line) and shape.arrows == "none") or (
        isinstance(shape, Polygon) and keep == "inside"
    )
    return rest if rest or is_cut else shape.masked(Clip(box, keep))


def unclip(scene: Scene) -> Scene:
    """Free the selection or, if there is none, all that is visible."""
    freed = (scene if scene.shapes else select_all(scene)).changing("Remove clip", _freed)
    return replace(freed, selection=scene.selection)


def _freed(shape: Shape) -> Shape:
    if not isinstance(shape, Group):
        return shape.replace(clips=()) if isinstance(shape, Leaf) and shape.clips else shape
    parts = list(map(_freed, shape.shapes))
    is_same = not (shape.clip or shape.mask) and all(
        new is old for new, old in zip(parts, shape.shapes, strict=True)
    )
    return shape if is_same else shape.replace(shapes=parts, clip=(), mask=())


def set_background(scene: Scene, color: RGBA) -> Scene:
    """An old file's eraser strokes take the new colour too, so that what was erased stays so."""
    old = scene.drawing.background

    def repainted(leaf: Leaf) -> Leaf:
        erases = (
            isinstance(leaf, Freehand) and leaf.name == ERASER_NAME and leaf.style.stroke == (*old[:3], 255)
        )
        return leaf.restyled(stroke=color[:3]) if erases else leaf

    shapes = [with_leaves(shape, repainted) for shape in scene.drawing.shapes]
    return Scene(scene.drawing.replace(background=color, shapes=shapes), scene.selection, "Change background")


def resize_canvas(scene: Scene, width: int, height: int) -> Scene:
    return Scene(scene.drawing.replace(width=width, height=height), scene.selection, "Resize canvas")
