#version 330 core
// One colour, less what the fill rule, the clips and the dash pattern take away.

uniform sampler2D windings;
uniform sampler2D table;

flat in vec4 layer_color;
flat in ivec3 layer_winding;
flat in ivec4 layer_lists;
flat in vec3 line_stipple;

layout(location = 0) out vec4 color;
layout(location = 1) out vec4 touched;

vec4 row(int number) {
    int width = textureSize(table, 0).x;
    return texelFetch(table, ivec2(number % width, number / width), 0);
}

bool is_inside() {
    if (layer_winding.z == 0) return true;
    float count = texelFetch(windings, ivec2(gl_FragCoord.xy) + layer_winding.xy, 0).r;
    return (int(round(count)) & layer_winding.z) != 0;
}

bool is_kept(vec3 centre) {
    bool kept = true;
    bool in_box = true;
    for (int i = 0; i < 4 * layer_lists.y; i++) {
        vec4 side = row(layer_lists.x + i);
        in_box = in_box && dot(side.xyz, centre) >= 0.0;
        if ((i & 3) == 3) {
            kept = kept && in_box != (side.w > 0.0);
            in_box = true;
        }
    }
    return kept;
}

// The marks are where dashes start and stop; the last is the period.
bool is_in_dash(vec3 centre) {
    int last = layer_lists.w - 1;
    if (last < 0) return true;
    float phase = mod(dot(line_stipple, centre), row(layer_lists.z + last).x);
    bool on = false;
    for (int i = 0; i < last; i++)
        on = on != (phase >= row(layer_lists.z + i).x);
    return on;
}

void main() {
    vec3 centre = vec3(gl_FragCoord.xy, 1.0);
    if (!(is_inside() && is_kept(centre) && is_in_dash(centre))) discard;
    color = layer_color;
    touched = vec4(1.0);
}
