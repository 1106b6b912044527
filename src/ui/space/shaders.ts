/** A factor on the colour, and white to add. The lights move with the eye. */
const LIGHT = /* glsl */ `
vec2 lightOn(vec3 facing, float depth, float gloss) {
  float key = max(dot(facing, vec3(-0.36, 0.62, 0.70)), 0.0);
  float fill = max(dot(facing, vec3(0.80, -0.10, 0.59)), 0.0);
  float nearness = 1.0 + 0.13 * clamp(depth - 0.3, -1.3, 0.3);
  float highlight = pow(max(dot(facing, vec3(-0.20, 0.34, 0.92)), 0.0), 36.0);
  float rim = (1.0 - facing.z) * (1.0 - facing.z);
  return mix(vec2(0.74 + 0.34 * key + 0.1 * fill, 0.0), vec2((0.53 + 0.54 * key + 0.12 * fill) * nearness, 0.24 * highlight + 0.07 * rim), gloss);
}`;

// Lit at the corners, which is much cheaper in software.
export const SOLID_SHADERS = {
  vertexShader: /* glsl */ `
attribute float value;
uniform float gloss;
varying float level;
varying vec2 light;
${LIGHT}
void main() {
  vec4 place = modelViewMatrix * vec4(position, 1.0);
  vec3 facing = normalize(mat3(modelViewMatrix) * normal);
#ifdef DOUBLE_SIDED
  if (dot(facing, vec3(projectionMatrix[2][3] * place.xy, 1.0)) < 0.0) facing = -facing;
#endif
  light = lightOn(facing, place.z, gloss);
  level = value;
  gl_Position = projectionMatrix * place;
}`,
  fragmentShader: /* glsl */ `
uniform sampler2D colours;
uniform vec3 ink;
uniform float opacity;
varying float level;
varying vec2 light;
void main() {
#ifdef MAPPED
  vec3 colour = level < -0.5 ? vec3(0.6) : texelFetch(colours, ivec2(clamp(level, 0.0, 1.0) * 255.0 + 0.5, 0), 0).rgb;
#else
  vec3 colour = ink;
#endif
  gl_FragColor = vec4(colour * light.x + light.y, opacity);
}`,
};

export const WIRE_SHADERS = {
  vertexShader: "void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }",
  fragmentShader: /* glsl */ `
uniform vec3 ink;
uniform float opacity;
uniform float weight;
void main() { gl_FragColor = vec4(ink, weight * opacity); }`,
};

// A quad that faces the eye covers each capsule. `spot` is measured on it in radii, from the first end along the axis.
export const CAPSULE_SHADERS = {
  vertexShader: /* glsl */ `
attribute vec3 from;
attribute vec3 to;
attribute float radius;
attribute float value;
varying vec3 place;
varying vec2 spot;
flat varying vec2 along;
flat varying vec3 sizes;
void main() {
  vec3 start = (modelViewMatrix * vec4(from, 1.0)).xyz;
  vec3 end = (modelViewMatrix * vec4(to, 1.0)).xyz;
  float reach = radius * length(modelViewMatrix[0].xyz);
  float span = distance(start.xy, end.xy);
  along = span > 1e-7 ? (end.xy - start.xy) / span : vec2(1.0, 0.0);
  sizes = vec3(reach, span / reach, value);
  spot = position.xy + vec2(position.x > 0.0 ? sizes.y : 0.0, 0.0);
  place = (position.x > 0.0 ? end : start) + vec3(reach * mat2(along, -along.y, along.x) * position.xy, 0.0);
  gl_Position = projectionMatrix * vec4(place, 1.0);
}`,
  fragmentShader: /* glsl */ `
uniform mat4 projectionMatrix;
uniform sampler2D colours;
varying vec3 place;
varying vec2 spot;
flat varying vec2 along;
flat varying vec3 sizes;
${LIGHT}
void main() {
  vec2 aside = vec2(spot.x - clamp(spot.x, 0.0, sizes.y), spot.y);
  float cover = (1.0 - length(aside)) / length(vec2(dFdx(spot.y), dFdy(spot.y)));
  if (cover <= 0.0) discard;
  vec3 facing = vec3(mat2(along, -along.y, along.x) * aside, sqrt(1.0 - dot(aside, aside)));
  vec4 clip = projectionMatrix * vec4(place.xy, place.z + sizes.x * facing.z, 1.0);
  vec2 light = lightOn(facing, place.z, 1.0);
  vec3 colour = texelFetch(colours, ivec2(clamp(sizes.z, 0.0, 1.0) * 255.0 + 0.5, 0), 0).rgb;
  gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
  gl_FragColor = vec4(colour * light.x + 0.5 * light.y, min(1.0, cover + 0.25));
}`,
};
