"""The arc tools: a drag gives the circle or ellipse, and clicks give the ends."""

from raster.drawing import Arc
from viewer.draw.model import plane
from viewer.draw.model.plane import xy
from viewer.draw.model.scene import Scene
from viewer.draw.model.vertices import on_ellipse
from viewer.draw.tools.drag_shapes import DragTool
from viewer.draw.tools.guides import Caption, Guide, Knob
from viewer.draw.tools.host import Pointer


class EllipticalArcTool(DragTool):
    name, label, shortcut = "elliptical-arc", "Elliptical arc", "Shift+A"
    usage = "Drag across the ellipse's box; Shift makes it a circle"

    box: tuple[complex, complex] | None = None
    first: float | None = None
    """The direction in which the arc starts."""
    sweep = 0.0
    """Follows the pointer round, so that the arc may run either way."""

    @property
    def hint(self) -> str:
        if self.box is None:
            return self.usage
        end = "starts" if self.first is None else "ends, going round either way"
        return f"Click where the arc {end}; Shift keeps to steps of 15°; Esc cancels"

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        if self.first is not None:
            sweep = self.sweep + plane.signed(self._direction() - self.first - self.sweep)
            self.sweep = min(max(sweep, -360), 360)

    def press(self, pointer: Pointer) -> None:
        if self.box is None:
            super().press(pointer)
        elif self.first is None:
            self.first = self._direction()

    def release(self, pointer: Pointer) -> None:
        if self.box is None:
            self.box = self.span()
            if self.box is None:
                self.editor.cancel()
        elif self.sweep:
            self.complete()

    def right_click(self, pointer: Pointer) -> bool:
        return self.key("Enter")

    def key(self, key: str) -> bool:
        if key == "Enter" and self.busy:
            self.complete()
            return True
        return False

    def result(self) -> Scene | None:
        if self.box is None or self.first is None or not self.sweep:
            return None
        settings = self.editor.settings
        start = min(self.first, self.first + self.sweep) % 360
        style = settings.style if settings.pie else settings.open_style
        points = [xy(corner) for corner in self.box]
        arrows = "none" if settings.pie else settings.arrows
        if self.sweep < 0:  # an arc runs clockwise, but its head goes where the pointer went
            arrows = {"start": "end", "end": "start"}.get(arrows, arrows)
        return self.with_shape(
            Arc(points, start, start + abs(self.sweep), settings.pie, style=style, arrows=arrows)
        )

    def guides(self) -> list[Guide]:
        box = self.box or self.span()
        if box is None:
            return super().guides()
        centre, half = (box[0] + box[1]) / 2, (box[1] - box[0]) / 2
        rim = [
            complex(z.real * half.real, z.imag * half.imag) for z in map(plane.direction, range(0, 360, 3))
        ]
        found: list[Guide] = [self.trace([centre + place for place in rim], closed=True)]
        if self.box is None:
            return [*found, Caption(self.caption(*box))]
        end = centre + on_ellipse(complex(abs(half.real), abs(half.imag)), self._direction())
        degrees = self._direction() % 360 if self.first is None else abs(self.sweep)
        return [*found, self.trace([centre, end]), Knob(self.editor.to_view(end)), Caption(f"{degrees:g}°")]

    def _direction(self) -> float:
        assert self.box is not None
        # Unless pixels are enlarged, the pointer cannot be anywhere but at a pixel's corner.
        by_pixels = self.editor.settings.snap or self.editor.navigation.zoom <= 1
        aim = self.pointer.place if by_pixels else self.pointer.exact
        return plane.angle_of(aim - sum(self.box) / 2, plane.ANGLE_STEP if self.pointer.shift else 1)


class CircularArcTool(EllipticalArcTool):
    name, label, shortcut = "arc", "Circular arc", "A"
    usage = "Drag from the centre to where the arc starts; Shift keeps to steps of 15°"

    def constrained(self, start: complex, end: complex) -> tuple[complex, complex]:
        half = round(abs(end - start)) * (1 + 1j)
        return start - half, start + half

    def release(self, pointer: Pointer) -> None:
        super().release(pointer)
        if self.box is not None and self.first is None:
            self.first = self._direction()

    def caption(self, start: complex, end: complex) -> str:
        return f"radius {(end - start).real / 2:g}"
