// The same sums as raster/render3d/shading.py.

uniform mat3 rotation;

in vec3 front;
in vec3 back;
in vec3 model_normal;
flat in int primitive;

#ifdef WIREFRAME
uniform vec3 line_color;
uniform float line_width;

in vec3 weights;
flat in uint edges;

float wire_cover() {
    vec3 planes = weights * gl_FragCoord.w;  // linear on screen, so its derivatives are exact
    vec3 per_x = dFdx(planes), per_y = dFdy(planes);
    vec3 distances = planes * inversesqrt(per_x * per_x + per_y * per_y + 1e-36);
    distances = mix(distances, vec3(1e9), equal(uvec3(edges) & uvec3(1u, 2u, 4u), uvec3(0u)));
    float nearest = min(distances.x, min(distances.y, distances.z));
    return clamp(line_width / 2.0 + 0.5 - nearest, 0.0, min(line_width, 1.0));
}
#endif

void main() {
    bool from_behind = gl_FrontFacing;  // the picture is drawn top row first, which mirrors the winding
    vec3 normal = from_behind ? -model_normal : model_normal;
    vec3 color = clamp(from_behind ? back : front, 0.0, 1.0);
#ifdef LIGHT_PIXELS
    color = lit(color, normal);
#endif
#ifdef WIREFRAME
    color = mix(color, line_color, wire_cover());
#endif
    write_layers(color, rotation * unit(normal), primitive);
}
