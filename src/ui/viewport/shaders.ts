// Values arrive scaled to [0, 1]; a negative one marks a blank.

const PAINT = /* glsl */ `
out vec4 pixel;
uniform sampler2D colours;
uniform float contours;
uniform float weight;

vec4 paint(float value) {
  vec4 colour = texelFetch(colours, ivec2(clamp(value, 0.0, 1.0) * 255.0 + 0.5, 0), 0);
  float level = value * contours;
  float width = weight * fwidth(level);
  float line = 1.0 - smoothstep(0.2, 1.1, abs(fract(level) - 0.5) / max(width, 1e-6));
  float brightness = dot(colour.rgb, vec3(0.3, 0.59, 0.11));
  vec3 ink = vec3(brightness > 0.45 ? 0.0 : 1.0);
  return vec4(mix(colour.rgb, ink, width < 0.4 ? 0.45 * line : 0.0), colour.a);
}`;

const PLANE = "in vec2 position; uniform vec4 view;";
const PROJECT = "gl_Position = vec4((position - view.xy) / view.zw, 0.0, 1.0);";

export const SURFACE_SHADERS = {
  vertexShader: /* glsl */ `${PLANE}
in float value;
out float level;
void main() { level = value; ${PROJECT} }`,
  fragmentShader: /* glsl */ `${PAINT}
in float level;
void main() { pixel = paint(level); }`,
};

export const GRID_SHADERS = {
  vertexShader: /* glsl */ `${PLANE}
in vec2 share;
out vec2 place;
void main() { place = share; ${PROJECT} }`,
  fragmentShader: /* glsl */ `${PAINT}
uniform sampler2D values;
uniform bool onNodes;
uniform vec4 core;
in vec2 place;

float entry(ivec2 at) { return texelFetch(values, min(at, textureSize(values, 0) - 1), 0).r; }

void main() {
  vec2 size = vec2(textureSize(values, 0));
  float value;
  if (onNodes) {
    vec2 at = clamp(place, 0.0, 1.0) * (size - 1.0);
    ivec2 first = ivec2(at);
    vec2 rest = fract(at);
    vec4 corners = vec4(entry(first), entry(first + ivec2(1, 0)), entry(first + ivec2(0, 1)), entry(first + 1));
    vec2 rows = mix(corners.xz, corners.yw, rest.x);
    value = any(lessThan(corners, vec4(0.0))) ? -1.0 : mix(rows.x, rows.y, rest.y);
  } else {
    value = entry(ivec2(fract(place) * size));
  }
  vec4 colour = paint(value);
  bool within = all(greaterThanEqual(place, core.xy)) && all(lessThanEqual(place, core.zw));
  pixel = vec4(colour.rgb, value < 0.0 ? 0.0 : colour.a * (within ? 1.0 : 0.28));
}`,
};

export const LINE_SHADERS = {
  vertexShader: `${PLANE} void main() { ${PROJECT} }`,
  fragmentShader:
    "out vec4 pixel; uniform vec4 ink; uniform float weight; void main() { pixel = vec4(ink.rgb, weight * ink.a); }",
};

/** Lines that turn light where the field under them is dark. */
export const CONTRASTING_LINE_SHADERS = {
  vertexShader: SURFACE_SHADERS.vertexShader,
  fragmentShader: /* glsl */ `${PAINT}
in float level;
uniform vec4 ink;
void main() {
  bool dark = dot(paint(level).rgb, vec3(0.3, 0.59, 0.11)) < 0.25;
  pixel = dark ? vec4(0.8, 0.8, 1.0, 0.5 * weight * ink.a) : vec4(ink.rgb, weight * ink.a);
}`,
};

export const DOT_SHADERS = {
  vertexShader: /* glsl */ `${PLANE}
in float lit;
uniform float pixelRatio;
out float glow;
void main() { glow = lit; gl_PointSize = (lit > 0.5 ? 3.5 : 2.0) * pixelRatio; ${PROJECT} }`,
  fragmentShader: /* glsl */ `
out vec4 pixel;
in float glow;
void main() { pixel = glow > 0.5 ? vec4(1.0, 1.0, 1.0, 0.9) : vec4(0.0, 0.0, 0.0, 0.5); }`,
};
