"""Pixel-by-pixel comparison of two renderings."""
