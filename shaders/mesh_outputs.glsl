// Put before the mesh fragment shaders: the layers of a Frame.

layout(location = 0) out vec4 out_color;
layout(location = 1) out vec4 out_normal_and_depth;
layout(location = 2) out vec4 out_primitive;  // the bytes of id + 1, so that a cleared pixel reads as -1

void write_layers(vec3 color, vec3 eye_normal, int primitive) {
    out_color = vec4(color, 1.0);
    out_normal_and_depth = vec4(eye_normal, clamp(gl_FragCoord.z, 0.0, 1.0));
    out_primitive = vec4((ivec4(primitive + 1) >> ivec4(0, 8, 16, 24)) & 255) / 255.0;
}
