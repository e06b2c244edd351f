"""The logic of the 3D view, driven by plain events and free of OpenGL."""
