#version 330 core
// A picture with straight alpha, over a checkerboard.

uniform sampler2D picture;
uniform vec2 corner;  // the picture's top-left corner, in OpenGL's window coordinates
uniform float zoom;   // screen pixels to a texel

out vec4 color;

const float CHECKER_SIDE = 8.0;

// Premultiplied, so that the colour of a transparent texel does not bleed into its neighbours.
vec4 texel(ivec2 at) {
    ivec2 last = textureSize(picture, 0) - 1;
    at = clamp(at, ivec2(0), last);
    vec4 value = texelFetch(picture, at, 0);
    return vec4(value.rgb * value.a, value.a);
}

// The mean of the texels under a screen pixel, by area, so that a thin line keeps its weight wherever it lies.
// At half size or more a screen pixel touches three texels each way at most.
vec4 mean_around(vec2 centre) {
    float width = min(1.0 / zoom, 2.0);
    vec2 start = centre - width / 2.0;
    ivec2 first = ivec2(floor(start));
    vec2 near = (1.0 - fract(start)) / width;
    vec2 far = max(fract(start) + width - 2.0, 0.0) / width;
    vec2 weights[3] = vec2[](near, 1.0 - near - far, far);
    vec4 sum = vec4(0.0);
    for (int y = 0; y < 3; y++)
        for (int x = 0; x < 3; x++)
            sum += weights[x].x * weights[y].y * texel(first + ivec2(x, y));
    return sum;
}

void main() {
    vec2 at = vec2(gl_FragCoord.x - corner.x, corner.y - gl_FragCoord.y) / zoom;
#ifdef REDUCED
    vec4 value = mean_around(at);
#else
    vec4 value = texel(ivec2(floor(at)));
#endif
    ivec2 square = ivec2(gl_FragCoord.xy / CHECKER_SIDE);
    float checker = ((square.x + square.y) & 1) == 0 ? 1.0 : 0.8;
    color = vec4(value.rgb + checker * (1.0 - value.a), 1.0);
}
