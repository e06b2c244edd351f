// One instance of six vertices for each loose edge or point. The same sums as raster/render3d/marks.py.

uniform mat4 matrix;
uniform mat3 rotation;
uniform vec2 half_size;
uniform vec3 base_color;
uniform vec3 lift_terms;
uniform vec3 background;
uniform float dimming;
uniform float fade;
uniform float shortest;
uniform int first_mark;

in vec3 start;
in vec3 end;
in float width;
in vec4 mark_color;

flat out vec3 color;
flat out int primitive;

const int CORNERS[6] = int[](0, 1, 2, 2, 1, 3);

vec4 lifted(vec3 position) {
    vec4 clip = matrix * vec4(position, 1.0);
    clip.z -= min(width * lift_terms.x, lift_terms.y) * lift_terms.z;
    return clip;
}

vec3 cut_at_near_plane(vec4 point, vec4 other) {
    float here = point.z + point.w, there = other.z + other.w;
    if (here < 0.0) point += here / (here - there) * (other - point);
    return vec3(point.xy / point.w, max(point.z / point.w, -1.0));
}

void main() {
    float towards_eye = (rotation * (start + end)).z / 2.0;
    vec3 plain = mix(base_color * dimming, background, fade * (1.0 - towards_eye));
    color = mark_color.a > 0.0 ? mark_color.rgb : plain;
    primitive = first_mark + 2 * gl_InstanceID + gl_VertexID / 3;

    vec4 clip_a = lifted(start), clip_b = lifted(end);
    if (clip_a.z < -clip_a.w && clip_b.z < -clip_b.w) {
        gl_Position = vec4(9.0, 9.0, 0.0, 1.0);
        return;
    }
    vec3 a = cut_at_near_plane(clip_a, clip_b), b = cut_at_near_plane(clip_b, clip_a);
    vec2 along = (b.xy - a.xy) * half_size;
    along = (length(along) < shortest ? vec2(1.0, 0.0) : normalize(along)) * width / 2.0;
    vec2 across = vec2(-along.y, along.x);

    int corner = CORNERS[gl_VertexID];
    vec2 offset = (corner < 2 ? -along : along) + (corner % 2 == 0 ? -across : across);
    gl_Position = vec4((corner < 2 ? a : b) + vec3(offset / half_size, 0.0), 1.0);
}
