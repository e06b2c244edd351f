"""Cutting polygon faces into triangles."""
