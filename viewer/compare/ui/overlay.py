"""What is drawn over the pictures: the wipe's handle, marks on pixels, and the card that explains one."""

from collections.abc import Iterable, Sequence

from raster.geometry.paths import as_xy
from raster.scan.coverage import Window
from raster.support.arrays import Ints
from viewer.base.navigation import Navigation
from viewer.compare.comparison import Comparison
from viewer.compare.difference_map import WRONG, legend
from viewer.compare.examining.history import Vertex
from viewer.compare.examining.shapes import Found
from viewer.compare.stepping import Pixel, are_few, clusters
from viewer.compare.verdict import Reason, Verdict
from viewer.language.speech import translate
from viewer.shell.look import theme, widgets
from viewer.shell.look.fonts import font
from viewer.shell.look.picture import clipped_to
from viewer.shell.look.viewport import Viewport
from viewer.shell.toolkit import imgui

_MOST_DOTS = 3000
_CIRCLED_SQUARE, _CIRCLE_ROOM = 64.0, 9.0
_MOST_CURVE_POINTS = 4000
_CURVE = (0.0, 0.85, 1.0, 1.0)
DOT = 3.0
_CLEARANCE = 24.0
_GRIP_Y = 64  # out of the middle, where a jump puts its pixel
_CARD_ROOM, _VALUES, _PADDING, _ROW, _MARGIN = 256.0, 94.0, 12.0, 20.0, 10.0


def draw_wipe(viewport: Viewport, x: float, *, lit: bool) -> None:
    (x, top), overlay = viewport.to_window(x, 0), viewport.overlay
    color, middle = theme.packed(theme.ACCENT_LIGHT if lit else theme.ACCENT), top + _GRIP_Y
    overlay.add_rect_filled((x - 1, top), (x + 1, top + viewport.height), color)
    overlay.add_rect_filled((x - 6, middle - 20), (x + 6, middle + 20), color, 6)
    for dx in (-2, 1):
        overlay.add_rect_filled((x + dx, middle - 8), (x + dx + 1, middle + 8), theme.packed(theme.WHITE))


def draw_dots(pane: Viewport, navigation: Navigation, verdict: Verdict, numbers: Ints) -> None:
    """Lone pixels are lost in a picture that is not enlarged, so they get a dot. A crowd needs none."""
    if navigation.zoom >= DOT:
        return
    wrong = verdict.are_wrong(verdict.codes.flat[numbers])
    groups = [group for group in (numbers[~wrong], numbers[wrong]) if len(group) <= _MOST_DOTS]
    colors, width = [0, *map(theme.packed_rgba, legend(verdict).values())], verdict.codes.shape[1]
    with clipped_to(pane):
        for group in groups:
            for number, code in zip(group.tolist(), verdict.codes.flat[group].tolist(), strict=True):
                x, y = pane.to_window(*navigation.to_view(number % width, number // width))
                x, y = round(x - DOT / 2), round(y - DOT / 2)
                pane.overlay.add_rect_filled((x, y), (x + DOT, y + DOT), colors[code])


def circle_wrong_pixels(pane: Viewport, navigation: Navigation, verdict: Verdict, numbers: Ints) -> None:
    """A few wrong pixels are lost among the rest at any zoom. Many need no pointing out."""
    if not 0 < verdict.wrong <= _MOST_DOTS:
        return
    wrong = numbers[verdict.are_wrong(verdict.codes.flat[numbers])]
    boxes = clusters(wrong, verdict.codes.shape[1], _CIRCLED_SQUARE / navigation.zoom)
    columns, rows = navigation.visible_pixels()
    seen = (boxes[:, :2] < (columns.stop, rows.stop)) & (boxes[:, 2:] >= (columns.start, rows.start))
    boxes, room = boxes[seen.all(axis=1)], _CIRCLE_ROOM + navigation.zoom / 2
    with clipped_to(pane):
        for left, top, right, bottom in boxes.tolist() if are_few(boxes, navigation.zoom) else ():
            (x0, y0), (x1, y1) = (
                pane.to_window(*navigation.to_view(*at)) for at in ((left, top), (right, bottom))
            )
            for color, thickness in ((theme.packed(theme.WHITE), 4), (theme.packed_rgba(WRONG), 2)):
                pane.overlay.add_rect(
                    (x0 - room, y0 - room), (x1 + room, y1 + room), color, room, thickness=thickness
                )


def draw_curve(pane: Viewport, navigation: Navigation, shape: Found) -> None:
    (left, top), (right, bottom) = navigation.pixel_at(0, 0), navigation.pixel_at(*navigation.size)
    parts = shape.parts_in(Window(left, top, right, bottom).grown(2))
    stride = sum(map(len, parts)) // _MOST_CURVE_POINTS + 1
    for part in parts:
        _draw_line(pane, navigation, [*as_xy(part[:-1:stride]).tolist(), as_xy(part[-1:])[0].tolist()])


def draw_triangle(pane: Viewport, navigation: Navigation, vertices: Sequence[Vertex]) -> None:
    if vertices and all("Window" in vertex.spaces for vertex in vertices):
        _draw_line(pane, navigation, [vertex.spaces["Window"][:2] for vertex in (*vertices, vertices[0])])


def _draw_line(pane: Viewport, navigation: Navigation, points: Iterable[Sequence[float]]) -> None:
    """Light on dark, so that it shows on any picture; thin where it would hide the pixels."""
    places = [imgui.ImVec2(*pane.to_window(*navigation.to_view(x, y))) for x, y in points]
    with clipped_to(pane):
        if navigation.zoom < 2 * DOT:
            pane.overlay.add_polyline([*places], theme.packed(theme.faded(_CURVE, 0.6)), thickness=1, flags=0)
            return
        pane.overlay.add_polyline(
            [*places], theme.packed(theme.faded(theme.INK, 0.7)), thickness=3.5, flags=0
        )
        pane.overlay.add_polyline([*places], theme.packed(_CURVE), thickness=1.5, flags=0)


def draw_ring(pane: Viewport, navigation: Navigation, pixel: Pixel, color: theme.Color) -> None:
    (x, y), half = pane.to_window(*navigation.to_view(*pixel)), max(navigation.zoom / 2, 3) + 2
    corners = (round(x - half), round(y - half)), (round(x + half), round(y + half))
    with clipped_to(pane):
        pane.overlay.add_rect(*corners, theme.packed(theme.INK), 2, thickness=4)
        pane.overlay.add_rect(*corners, theme.packed(color), 2, thickness=2)


def draw_card(
    viewport: Viewport,
    comparison: Comparison,
    pixel: Pixel,
    reason: Reason,
    avoiding: Sequence[tuple[float, float]],
) -> None:
    """Both values of a differing pixel, and why they differ. It keeps off these places of the window."""
    overlay, text, muted = viewport.overlay, theme.packed(theme.TEXT), theme.packed(theme.MUTED)
    values = comparison.values_at(*pixel)
    with font(size=theme.SMALL_FONT_SIZE):
        room = max(_CARD_ROOM, *(_VALUES + widgets.text_width(words) for _, words in values))
        height = (
            2 * _PADDING
            + 3 * _ROW
            + 4
            + imgui.calc_text_size(translate(reason.explanation), wrap_width=room).y
        )
    tops = viewport.height - height - _MARGIN, 44, (viewport.height - height) / 2
    near = [
        y - viewport.y for x, y in avoiding if x < viewport.x + room + 2 * _PADDING + _MARGIN + _CLEARANCE
    ]
    free = [top for top in tops if all(not -_CLEARANCE < y - top < height + _CLEARANCE for y in near)]
    x, y = map(round, viewport.to_window(_MARGIN, (free or tops)[0]))
    widgets.draw_plate(x, y, room + 2 * _PADDING, height)
    left, top = x + _PADDING, y + _PADDING
    overlay.add_circle_filled((left + 5, top + 7), 5, theme.packed_rgba(legend(comparison.verdict)[reason]))
    with font(bold=True):
        overlay.add_text((left + 17, top - 1), text, translate(reason.name.capitalize()))
    with font(size=theme.SMALL_FONT_SIZE):
        for title, (color, words) in zip(comparison.titles, values, strict=True):
            top += _ROW
            swatch = (left + _VALUES - 22, top + 2), (left + _VALUES - 8, top + 16)
            overlay.add_text((left, top + 2), muted, translate(title))
            overlay.add_rect_filled(*swatch, theme.packed_rgba(color), 3)
            overlay.add_rect(*swatch, muted, 3)
            overlay.add_text((left + _VALUES, top + 2), text, translate(words))
        corner = left, top + _ROW + 4
        overlay.add_text(
            imgui.get_font(),
            theme.SMALL_FONT_SIZE,
            corner,
            muted,
            translate(reason.explanation),
            wrap_width=room,
        )
