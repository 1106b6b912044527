import {
  BufferAttribute,
  BufferGeometry,
  Camera,
  Color,
  CustomBlending,
  DataTexture,
  DoubleSide,
  FrontSide,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  LinearSRGBColorSpace,
  LineSegments,
  MaxEquation,
  Mesh,
  type Object3D,
  OneFactor,
  Scene,
  ShaderMaterial,
  type ShaderMaterialParameters,
  Texture,
  WebGLRenderer,
  ZeroFactor,
} from "three";
import { dot } from "../../geometry/space-vectors.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { lineWeight, normalised, Stage } from "../viewport/stage.ts";
import type { Body, Capsules, Solid, Wires } from "./bodies.ts";
import { DEPTH, type SpaceCamera } from "./orbit.ts";
import { CAPSULE_SHADERS, SOLID_SHADERS, WIRE_SHADERS } from "./shaders.ts";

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

const QUAD = [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0];

function drawCapsules({ from, to = from, radii, paint }: Capsules): Drawable {
  const levels = radii.map((_, at) => normalised(paint.values[at], paint.scale));
  const geometry = Object.assign(new InstancedBufferGeometry(), { instanceCount: radii.length })
    .setAttribute("position", new BufferAttribute(Float32Array.from(QUAD), 3))
    .setAttribute("from", new InstancedBufferAttribute(from, 3))
    .setAttribute("to", new InstancedBufferAttribute(to, 3))
    .setAttribute("radius", new InstancedBufferAttribute(radii, 1))
    .setAttribute("value", new InstancedBufferAttribute(levels, 1));
  // Alpha only smooths the rims. It must not open the picture to the page behind.
  const rims = { blending: CustomBlending, blendSrc: OneFactor, blendDst: ZeroFactor, blendEquationAlpha: MaxEquation };
  const material = shaded({ ...CAPSULE_SHADERS, ...rims, alphaToCoverage: true }, { colours: coloursOf(paint.scale) });
  return new Mesh(geometry, material);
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
    if (body.kind === "capsules") return [drawCapsules(body)];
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
