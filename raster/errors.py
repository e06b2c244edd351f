"""The warning categories of `raster`. Its errors are all ValueError."""


class FontWarning(UserWarning):
    """A font or a glyph is missing, so the text does not look as it was meant to."""
