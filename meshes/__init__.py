"""Meshes and their files."""
