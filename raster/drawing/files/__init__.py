"""Drawings in files: our own .rlab, and export to pictures, SVG and PDF."""
