import type { Bounds } from "../../geometry/polygon.ts";
import { type DrawCall, type Program, type Shaders, upload, type Uploaded } from "./gpu.ts";
import type { ColourScale, DotLayer, GridLayer, Layer, SurfaceLayer } from "./layers.ts";
import { CONTRASTING_LINE_SHADERS, DOT_SHADERS, GRID_SHADERS, LINE_SHADERS, SURFACE_SHADERS } from "./shaders.ts";
import { lineWeight, normalised, Stage } from "./stage.ts";

const CONTOUR_LEVELS = 14;
/** A deformed grid is drawn with at most this many facets along each side. */
const DEFORMED_FACETS = 96;

/** The lines of a finer mesh would only darken the picture, slowly. */
const VISIBLE_CELLS = 60_000;

function coloursOf({ map }: ColourScale): DrawCall["textures"] {
  return { colours: { data: map, width: 256, height: 1 } };
}

/** Two triangles for each facet of a grid. */
function gridTriangles([across, up]: number[]): Uint32Array {
  const triangles = new Uint32Array(6 * across * up);
  const corners = [0, 1, across + 2, 0, across + 2, across + 1];
  for (let j = 0, at = 0; j < up; j++) {
    for (let i = 0; i < across; i++) for (let k = 0; k < 6; k++) triangles[at++] = j * (across + 1) + i + corners[k];
  }
  return triangles;
}

function drawGrid({ domain, extent, core, shape, values, on, scale, contours, displacement }: GridLayer): DrawCall[] {
  const shareOf = (value: number, axis: number): number =>
    (value - domain.min[axis]) / (domain.max[axis] - domain.min[axis]);
  const cells = shape.map((count) => (on === "nodes" ? count - 1 : count));
  const facets = cells.map((count) => (displacement ? Math.min(count, DEFORMED_FACETS) : 1));
  const position = new Float32Array(2 * (facets[0] + 1) * (facets[1] + 1));
  const share = new Float32Array(position.length);
  for (let j = 0, at = 0; j <= facets[1]; j++) {
    const row = Math.round((j * cells[1]) / facets[1]);
    for (let i = 0; i <= facets[0]; i++) {
      const column = Math.round((i * cells[0]) / facets[0]);
      for (let axis = 0; axis < 2; axis++, at++) {
        const place = extent.min[axis] + ((extent.max[axis] - extent.min[axis]) * (axis ? row : column)) / cells[axis];
        position[at] = place + (displacement?.[2 * (row * (cells[0] + 1) + column) + axis] ?? 0);
        share[at] = shareOf(place, axis);
      }
    }
  }
  const levels = new Float32Array(shape[0] * shape[1]);
  for (let at = 0; at < levels.length; at++) levels[at] = normalised(values[at], scale);
  const uniforms = {
    contours: contours && on === "nodes" ? CONTOUR_LEVELS : 0,
    onNodes: Number(on === "nodes"),
    core: core ? [...core.min.map(shareOf), ...core.max.map(shareOf)] : [-1e9, -1e9, 1e9, 1e9],
  };
  const textures = { ...coloursOf(scale), values: { data: levels, width: shape[0], height: shape[1] } };
  const index = gridTriangles(facets);
  return [{ shaders: GRID_SHADERS, mode: "TRIANGLES", position, attributes: { share }, index, textures, uniforms }];
}

function drawSurface({ surface, field, scale, contours, mesh, contrast }: SurfaceLayer): DrawCall[] {
  const { points, nodes, triangles, cells, lines } = surface;
  const calls: DrawCall[] = [];
  if (field && scale) {
    // Values on cells jump between triangles, so those cannot share their corners.
    const shared = field.on === "nodes";
    const levels = new Float32Array(shared ? nodes.length : triangles.length);
    const corners = shared ? points : new Float32Array(2 * triangles.length);
    for (let at = 0; at < levels.length; at++) {
      levels[at] = normalised(field.values[shared ? nodes[at] : cells[Math.floor(at / 3)]], scale);
      if (shared) continue;
      corners[2 * at] = points[2 * triangles[at]];
      corners[2 * at + 1] = points[2 * triangles[at] + 1];
    }
    calls.push({
      shaders: SURFACE_SHADERS,
      mode: "TRIANGLES",
      position: corners,
      attributes: { value: levels },
      index: shared ? triangles : undefined,
      textures: coloursOf(scale),
      uniforms: { contours: contours && shared ? CONTOUR_LEVELS : 0 },
    });
  }
  if (mesh > 0 && cells.length <= VISIBLE_CELLS) {
    const ink = field ? [0.05, 0.05, 0.1, mesh] : [0.42, 0.5, 0.62, mesh];
    const look =
      contrast && field?.on === "nodes"
        ? { ...calls[0], shaders: CONTRASTING_LINE_SHADERS }
        : { shaders: LINE_SHADERS };
    calls.push({ ...look, mode: "LINES", position: points, index: lines, uniforms: { ink } });
  }
  return calls;
}

function drawDots({ points, lit }: DotLayer): DrawCall[] {
  return [{ shaders: DOT_SHADERS, mode: "POINTS", position: points, attributes: { lit: Float32Array.from(lit) } }];
}

/** The layers of a plane viewport, each over those before it. */
export class FieldScene extends Stage<Layer, Uploaded> {
  private readonly programs = new Map<Shaders, Program>();
  /** The centre of what is visible, and half its sides. */
  private view = [0, 0, 1, 1];

  constructor(canvas: HTMLCanvasElement) {
    super(canvas, false);
  }

  show(layers: readonly Layer[], { min, max }: Bounds, width: number, height: number): void {
    this.view = [max[0] + min[0], max[1] + min[1], max[0] - min[0], max[1] - min[1]].map((twice) => twice / 2);
    this.present(layers, width, height);
  }

  protected draw(layer: Layer): Uploaded[] {
    const calls =
      layer.kind === "grid" ? drawGrid(layer) : layer.kind === "surface" ? drawSurface(layer) : drawDots(layer);
    return calls.map((call) => upload(this.context, this.programs, call));
  }

  protected paint(drawables: Uploaded[], width: number, height: number, density: number): void {
    const { canvas, context: gl, view } = this;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.enable(gl.BLEND);
    gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    for (const drawable of drawables) drawable.draw({ view, weight: lineWeight(density), pixelRatio: density });
  }

  protected release(drawable: Uploaded): void {
    drawable.release();
  }

  protected override releaseAll(): void {
    super.releaseAll();
    for (const program of this.programs.values()) program.release();
    this.programs.clear();
  }
}
