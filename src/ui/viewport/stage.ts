import {
  type BufferGeometry,
  Camera,
  DataTexture,
  type Object3D,
  Scene,
  ShaderMaterial,
  type ShaderMaterialParameters,
  Texture,
  WebGLRenderer,
} from "three";
import { clamp } from "../../base/arrays.ts";
import type { ColourScale } from "./layers.ts";

export type Drawable = Object3D & { geometry: BufferGeometry; material: ShaderMaterial };

export function shaded(parameters: ShaderMaterialParameters, values: Record<string, unknown>): ShaderMaterial {
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  return new ShaderMaterial({ forceSinglePass: true, ...parameters, uniforms });
}

export function uploaded(texture: DataTexture): DataTexture {
  texture.needsUpdate = true;
  return texture;
}

export function coloursOf({ map }: ColourScale): DataTexture {
  return uploaded(new DataTexture(map, 256, 1));
}

/** A value's place on a colour scale from 0 to 1, or −1 for a blank. */
export function normalised(value: number, { range }: ColourScale): number {
  return Number.isNaN(value) ? -1 : clamp((value - range[0]) / (range[1] - range[0]), 0, 1);
}

/** A line is one pixel wide, so in a dense picture it must be this many times stronger to stay visible. */
export function lineWeight(density: number): number {
  return Math.max(1, density / 2);
}

function release({ geometry, material }: Drawable): void {
  geometry.dispose();
  for (const { value } of Object.values(material.uniforms)) if (value instanceof Texture) value.dispose();
  material.dispose();
}

/** Draws layers on a canvas, once per frame at most and only when something has changed. */
export abstract class Stage<Layer = unknown> {
  protected readonly renderer: WebGLRenderer;
  protected readonly scene = new Scene();
  protected readonly camera = new Camera();
  private drawn = new Map<Layer, Drawable[]>();
  private layers: readonly Layer[] = [];
  private size = [0, 0];
  private frame = 0;

  /** Throws if the browser has no WebGL 2. */
  constructor(canvas: HTMLCanvasElement, depth: boolean) {
    const context = canvas.getContext("webgl2", { alpha: true, antialias: true, depth });
    if (!context) throw new Error("WebGL 2 is not available.");
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.renderer.sortObjects = false;
    canvas.addEventListener("webglcontextrestored", () => this.requestFrame());
  }

  /** A copy of the picture, with `density` pixels to each of the page's. Nothing while the context is lost. */
  snapshot(density: number): HTMLCanvasElement | undefined {
    if (this.renderer.getContext().isContextLost()) return undefined;
    this.render(density);
    const source = this.renderer.domElement;
    const copy = Object.assign(document.createElement("canvas"), { width: source.width, height: source.height });
    copy.getContext("2d")!.drawImage(source, 0, 0);
    this.requestFrame();
    return copy;
  }

  /** Gives the context back at once, since a browser allows a page only a few. */
  dispose(): void {
    cancelAnimationFrame(this.frame);
    for (const drawables of this.drawn.values()) drawables.forEach(release);
    this.renderer.dispose();
    if (!this.renderer.getContext().isContextLost()) this.renderer.forceContextLoss();
  }

  protected abstract draw(layer: Layer): Drawable[];

  /** Sets what may change between two frames of the same layer. */
  protected abstract refresh(drawable: Drawable, density: number): void;

  protected present(layers: readonly Layer[], width: number, height: number): void {
    this.layers = layers;
    this.size = [width, height];
    this.requestFrame();
  }

  private requestFrame(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.render(Math.min(2, devicePixelRatio));
    });
  }

  private render(density: number): void {
    const { renderer, scene, drawn: before } = this;
    const [width, height] = this.size.map((side) => Math.round(side * density));
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    this.drawn = new Map(this.layers.map((layer) => [layer, before.get(layer) ?? this.draw(layer)]));
    scene.clear();
    for (const drawable of [...this.drawn.values()].flat()) {
      this.refresh(drawable, density);
      scene.add(Object.assign(drawable, { frustumCulled: false }));
    }
    renderer.render(scene, this.camera);
    // Released only now, so that the shader programs, which the new materials share, are not compiled again.
    for (const [layer, drawables] of before) if (!this.drawn.has(layer)) drawables.forEach(release);
  }
}
