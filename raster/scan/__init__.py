"""Geometry and a window in, coverage out. Nothing here knows a colour."""
