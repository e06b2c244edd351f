"""The tools, in the groups in which the window offers them."""

from viewer.editor.tools import arcs, clicked, cutting, dragged, freehand, pixels, select, text
from viewer.editor.tools.base import Tool

TOOL_GROUPS: tuple[tuple[type[Tool], ...], ...] = (
    (select.SelectTool, select.HandTool),
    (
        freehand.PencilTool,
        dragged.PointTool,
        dragged.LineTool,
        dragged.ElbowTool,
        clicked.PolylineTool,
        clicked.PolygonTool,
        dragged.RectangleTool,
        dragged.RoundedRectangleTool,
        dragged.CircleTool,
        dragged.EllipseTool,
        arcs.CircularArcTool,
        arcs.EllipticalArcTool,
        clicked.BezierTool,
        clicked.BSplineTool,
    ),
    (text.TextTool, pixels.BucketTool, freehand.EraserTool, pixels.PickerTool),
    (cutting.ClipTool, cutting.MirrorTool, clicked.HoleTool),
)
TOOLS = {tool.name: tool for group in TOOL_GROUPS for tool in group}
