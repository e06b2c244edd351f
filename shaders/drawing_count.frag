#version 330 core
// Added up over the triangles of a fan, this is the winding number.

out vec4 count;

void main() {
    count = vec4(gl_FrontFacing ? 1.0 : -1.0);
}
