"""The ways of scan conversion, as the numbers that both engines go by: one method, plus any of the flags."""

BOX = 0  # two opposite corners, filled
FRAME = 1  # the same, outlined with mitered corners
OVAL = 2  # the filled ellipse in such a box
ELLIPSE = 3  # its thin outline, by the midpoint algorithm
CONIC = 4  # any filled ellipse, as `Conics.terms` gives it
SCANLINE = 5  # rings, filled by pixel centres
EDGE_FILL = 6  # the same pixels, by the other algorithm
AREA = 7  # rings, anti-aliased
LINES = 8  # thin lines from point to point
DOTS = 9  # a list of pixels
RUNS = 10  # finished coverage
# These three stand among the shapes of a compiled scene, each as a box. They are the steps of `patches.py`.
OPEN = 11  # paint on a clear patch from here on
LAY = 12  # lay that patch on what is under it, with the alpha of the colour for opacity
LAY_CLIPPED = 13  # the same for the patch before, through this one as a mask
METHOD = 15

SNAPPED = 1 << 4  # points move to the nearest pixel first
CIRCULAR = 1 << 5  # a box is snapped by its centre and radius
NONZERO = 1 << 6
CONVEX = 1 << 7  # known not to overlap itself
CLOSED = 1 << 8
MIDPOINT = 1 << 9  # lines are Bresenham's unless one of these three says otherwise
DDA = 1 << 10
NAIVE = 1 << 11
SHADED = 1 << 12  # in a compiled scene: the colour is the number of a gradient

LINE_FLAGS = {"bresenham": 0, "midpoint": MIDPOINT, "dda": DDA, "naive": NAIVE}


def line_algorithm(flags: int) -> str:
    return (
        "naive"
        if flags & NAIVE
        else "dda"
        if flags & DDA
        else "midpoint"
        if flags & MIDPOINT
        else "bresenham"
    )
