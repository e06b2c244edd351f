"""The window, its views and its panels."""
