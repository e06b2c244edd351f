"""Points in, points out: transforms, curves, clipping, stroking and dashing. No pixels."""
