#version 330 core

uniform float side;  // of the winding texture

in vec2 position;  // in its texels

void main() {
    gl_Position = vec4(position * (2.0 / side) - 1.0, 0.0, 1.0);
}
