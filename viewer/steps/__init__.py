"""Stepping through the textbook loops: tables, explanations and what to draw. No OpenGL, no widgets."""
