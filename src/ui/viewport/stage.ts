import { clamp } from "../../base/arrays.ts";
import type { ColourScale } from "./layers.ts";

/** A value's place on a colour scale from 0 to 1, or −1 for a blank. */
export function normalised(value: number, { range }: ColourScale): number {
  return Number.isNaN(value) ? -1 : clamp((value - range[0]) / (range[1] - range[0]), 0, 1);
}

/** A line is one pixel wide, so in a dense picture it must be this many times stronger to stay visible. */
export function lineWeight(density: number): number {
  return Math.max(1, density / 2);
}

/** Draws layers on a canvas, once per frame at most and only when something has changed. */
export abstract class Stage<Layer = unknown, Drawable = unknown> {
  protected readonly canvas: HTMLCanvasElement;
  protected readonly context: WebGL2RenderingContext;
  private drawn = new Map<Layer, Drawable[]>();
  private layers: readonly Layer[] = [];
  private size = [0, 0];
  private frame = 0;
  private readonly listening = new AbortController();

  /** Throws if the browser has no WebGL 2. */
  constructor(canvas: HTMLCanvasElement, depth: boolean) {
    const context = canvas.getContext("webgl2", { alpha: true, antialias: true, depth });
    if (!context) throw new Error("WebGL 2 is not available.");
    this.canvas = canvas;
    this.context = context;
    const { signal } = this.listening;
    const onLoss = (event: Event): void => {
      // Asks the browser to bring the context back.
      event.preventDefault();
      this.releaseAll();
    };
    canvas.addEventListener("webglcontextlost", onLoss, { signal });
    canvas.addEventListener("webglcontextrestored", () => this.requestFrame(), { signal });
    // A frame is gone once it has been shown, so a printer needs a fresh one.
    addEventListener("beforeprint", () => context.isContextLost() || this.render(2), { signal });
  }

  /** A copy of the picture, with `density` pixels to each of the page's. Nothing while the context is lost. */
  snapshot(density: number): HTMLCanvasElement | undefined {
    if (this.context.isContextLost()) return undefined;
    this.render(density);
    const { width, height } = this.canvas;
    const copy = Object.assign(document.createElement("canvas"), { width, height });
    copy.getContext("2d")!.drawImage(this.canvas, 0, 0);
    this.requestFrame();
    return copy;
  }

  /** Gives the context back at once, since a browser allows a page only a few. */
  dispose(): void {
    cancelAnimationFrame(this.frame);
    this.listening.abort();
    this.releaseAll();
    this.context.getExtension("WEBGL_lose_context")?.loseContext();
  }

  protected abstract draw(layer: Layer): Drawable[];

  /** Fills a canvas of this many pixels with one frame. */
  protected abstract paint(drawables: Drawable[], width: number, height: number, density: number): void;

  protected abstract release(drawable: Drawable): void;

  protected releaseAll(): void {
    for (const drawable of [...this.drawn.values()].flat()) this.release(drawable);
    this.drawn.clear();
  }

  protected present(layers: readonly Layer[], width: number, height: number): void {
    this.layers = layers;
    this.size = [width, height];
    this.requestFrame();
  }

  private requestFrame(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (!this.context.isContextLost()) this.render(Math.min(2, devicePixelRatio));
    });
  }

  private render(density: number): void {
    const before = this.drawn;
    const [width, height] = this.size.map((side) => Math.round(side * density));
    this.drawn = new Map(this.layers.map((layer) => [layer, before.get(layer) ?? this.draw(layer)]));
    this.paint([...this.drawn.values()].flat(), width, height, density);
    // Released only now, so that the shader programs, which the new drawables share, are not compiled again.
    for (const [layer, drawables] of before) {
      if (!this.drawn.has(layer)) for (const drawable of drawables) this.release(drawable);
    }
  }
}
