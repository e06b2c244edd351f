#version 330 core
// The canvas's y is OpenGL's y, so row 0 of what is read back is the top.
// viewer/gpu/drawing_vertices.py describes the attributes.

uniform vec2 size;

in vec2 position;
in float depth;
in vec4 color;
in ivec3 winding;
in ivec4 lists;
in vec3 stipple;

flat out vec4 layer_color;
flat out ivec3 layer_winding;
flat out ivec4 layer_lists;
flat out vec3 line_stipple;

void main() {
    gl_Position = vec4(position * 2.0 / size - 1.0, depth, 1.0);
    layer_color = color;
    layer_winding = winding;
    layer_lists = lists;
    line_stipple = stipple;
}
