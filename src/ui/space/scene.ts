import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  Color,
  DataTexture,
  DoubleSide,
  FrontSide,
  LinearSRGBColorSpace,
  LineSegments,
  Mesh,
  type Object3D,
  Scene,
  ShaderMaterial,
  type ShaderMaterialParameters,
  Texture,
  WebGLRenderer,
} from "three";
import { dot } from "../../geometry/space-vectors.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { lineWeight, normalised, Stage } from "../viewport/stage.ts";
import type { Body, Solid, Wires } from "./bodies.ts";
import { DEPTH, type SpaceCamera } from "./orbit.ts";

// Lit at the corners, which is much cheaper in software. The lights move with the eye.
const SOLID_SHADERS = {
  vertexShader: /* glsl */ `
attribute float value;
uniform float gloss;
varying float level;
varying vec2 light;
void main() {
  vec4 place = modelViewMatrix * vec4(position, 1.0);
  vec3 facing = normalize(mat3(modelViewMatrix) * normal);
#ifdef DOUBLE_SIDED
  if (dot(facing, vec3(projectionMatrix[2][3] * place.xy, 1.0)) < 0.0) facing = -facing;
#endif
  float key = max(dot(facing, vec3(-0.36, 0.62, 0.70)), 0.0);
  float fill = max(dot(facing, vec3(0.80, -0.10, 0.59)), 0.0);
  float nearness = 1.0 + 0.13 * clamp(place.z - 0.3, -1.3, 0.3);
  float highlight = pow(max(dot(facing, vec3(-0.20, 0.34, 0.92)), 0.0), 36.0);
  float rim = (1.0 - facing.z) * (1.0 - facing.z);
  light = mix(vec2(0.74 + 0.34 * key + 0.1 * fill, 0.0), vec2((0.53 + 0.54 * key + 0.12 * fill) * nearness, 0.24 * highlight + 0.07 * rim), gloss);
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

const WIRE_SHADERS = {
  vertexShader: "void main() { gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0); }",
  fragmentShader: /* glsl */ `
uniform vec3 ink;
uniform float opacity;
uniform float weight;
void main() { gl_FragColor = vec4(ink, weight * opacity); }`,
};

type Drawable = Object3D & { geometry: BufferGeometry; material: ShaderMaterial };

function shaded(parameters: ShaderMaterialParameters, values: Record<string, unknown>): ShaderMaterial {
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  return new ShaderMaterial({ forceSinglePass: true, ...parameters, uniforms });
}

function coloursOf({ map }: ColourScale): DataTexture {
  return Object.assign(new DataTexture(map, 256, 1), { needsUpdate: true });
}

function drawSolid({ skin, paint, opacity = 1, glossy, open, decal }: Solid): Drawable {
  const geometry = new BufferGeometry()
    .setAttribute("position", new BufferAttribute(skin.points, 3))
    .setAttribute("normal", new BufferAttribute(skin.normals, 3));
  const mapped = typeof paint !== "string";
  const levels = new Float32Array(skin.points.length / 3);
  for (let at = 0; mapped && at < levels.length; at++) levels[at] = normalised(paint.values[at], paint.scale);
  geometry.setAttribute("value", new BufferAttribute(levels, 1));
  const material = shaded(
    {
      ...SOLID_SHADERS,
      defines: { MAPPED: mapped },
      side: open ? DoubleSide : FrontSide,
      transparent: opacity < 1,
      depthWrite: opacity === 1,
      // Solids step back a little, so that lines and decals on them win.
      polygonOffset: true,
      polygonOffsetFactor: decal ? 0.5 : 1,
      polygonOffsetUnits: decal ? 1 : 8,
    },
    { gloss: glossy ? 1 : 0, opacity, ...(mapped ? { colours: coloursOf(paint.scale) } : { ink: new Color() }) },
  );
  return Object.assign(new Mesh(geometry, material), { userData: { ink: mapped ? undefined : paint } });
}

function drawWires({ points, ink, opacity }: Wires): Drawable {
  const geometry = new BufferGeometry().setAttribute("position", new BufferAttribute(points, 3));
  const material = shaded(
    { ...WIRE_SHADERS, transparent: true, depthWrite: false },
    { ink: new Color(), opacity, weight: 1 },
  );
  return Object.assign(new LineSegments(geometry, material), { userData: { ink } });
}

/** The bodies of a 3D viewport. */
export class SpaceScene extends Stage<Body, Drawable> {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new Camera();

  constructor(canvas: HTMLCanvasElement) {
    super(canvas, true);
    this.renderer = new WebGLRenderer({ canvas, context: this.context, alpha: true });
    this.renderer.sortObjects = false;
    this.scene.matrixAutoUpdate = false;
  }

  override dispose(): void {
    this.releaseAll();
    this.renderer.dispose();
    super.dispose();
  }

  show(bodies: readonly Body[], { frame, target, radius, scale, taper, middle, width, height }: SpaceCamera): void {
    const view = frame.flatMap((axis) => [...axis, -dot(axis, target)].map((entry) => entry / radius));
    this.scene.matrix.fromArray([...view, 0, 0, 0, 1]).transpose();
    this.scene.matrixWorldNeedsUpdate = true;
    const lift = 1 - (2 * middle[1]) / height;
    const projection = [
      [(2 * scale) / width, 0, 0, 0],
      [0, (2 * scale) / height, -lift * taper, lift],
      [0, 0, -1 / DEPTH, taper * DEPTH],
      [0, 0, -taper, 1],
    ];
    this.camera.projectionMatrix.fromArray(projection.flat()).transpose();
    this.present(bodies, width, height);
  }

  protected draw(body: Body): Drawable[] {
    return [body.kind === "solid" ? drawSolid(body) : drawWires(body)];
  }

  protected paint(drawables: Drawable[], width: number, height: number, density: number): void {
    const { renderer, scene, canvas } = this;
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    scene.clear();
    for (const drawable of drawables) {
      this.refresh(drawable, density);
      scene.add(Object.assign(drawable, { frustumCulled: false }));
    }
    renderer.render(scene, this.camera);
  }

  protected release({ geometry, material }: Drawable): void {
    geometry.dispose();
    for (const { value } of Object.values(material.uniforms)) if (value instanceof Texture) value.dispose();
    material.dispose();
  }

  /** Sets what may change between two frames of the same body. */
  private refresh({ material, userData: { ink } }: Drawable, density: number): void {
    if (material.uniforms.weight) material.uniforms.weight.value = lineWeight(density);
    if (!ink) return;
    const style = ink.startsWith("--") ? getComputedStyle(this.canvas).getPropertyValue(ink).trim() : ink;
    // The shaders work on the colours as they are written.
    (material.uniforms.ink.value as Color).setStyle(style, LinearSRGBColorSpace);
  }
}
