"""OpenGL contexts and the GPU renderers."""
