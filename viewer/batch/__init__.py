"""Rendering many files with no display: what to write, writing it, and doing so in several processes."""
