import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  DoubleSide,
  FloatType,
  LineSegments,
  Mesh,
  Points,
  RedFormat,
  type ShaderMaterial,
} from "three";
import type { Bounds } from "../../geometry/polygon.ts";
import type { ColourScale, DotLayer, GridLayer, Layer, SurfaceLayer } from "./layers.ts";
import { DOT_SHADERS, GRID_SHADERS, LINE_SHADERS, SURFACE_SHADERS } from "./shaders.ts";
import { coloursOf, type Drawable, lineWeight, normalised, shaded, Stage, uploaded } from "./stage.ts";

const CONTOUR_LEVELS = 14;
/** A deformed grid is drawn with at most this many facets along each side. */
const DEFORMED_FACETS = 96;

/** The lines of a finer mesh would only darken the picture, slowly. */
const VISIBLE_CELLS = 60_000;

function material(shaders: typeof LINE_SHADERS, values: Record<string, unknown>): ShaderMaterial {
  return shaded({ ...shaders, transparent: true, depthTest: false, side: DoubleSide }, { ...values, weight: 1 });
}

function paintUniforms(scale: ColourScale, contours: boolean | undefined): Record<string, unknown> {
  return { colours: coloursOf(scale), contours: contours ? CONTOUR_LEVELS : 0 };
}

function geometryOf(points: Float32Array, attributes: Record<string, [Float32Array, number]> = {}): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute("position", new BufferAttribute(points, 2));
  for (const [name, [data, size]] of Object.entries(attributes))
    geometry.setAttribute(name, new BufferAttribute(data, size));
  return geometry;
}

function drawGrid({ domain, extent, core, shape, values, on, scale, contours, displacement }: GridLayer): Drawable[] {
  const shareOf = (value: number, axis: number): number =>
    (value - domain.min[axis]) / (domain.max[axis] - domain.min[axis]);
  const cells = shape.map((count) => (on === "nodes" ? count - 1 : count));
  const facets = cells.map((count) => (displacement ? Math.min(count, DEFORMED_FACETS) : 1));
  const points: number[] = [];
  const shares: number[] = [];
  const triangles: number[] = [];
  for (let j = 0; j <= facets[1]; j++) {
    for (let i = 0; i <= facets[0]; i++) {
      const node = [i, j].map((step, axis) => Math.round((step * cells[axis]) / facets[axis]));
      node.forEach((index, axis) => {
        const place = extent.min[axis] + ((extent.max[axis] - extent.min[axis]) * index) / cells[axis];
        points.push(place + (displacement?.[2 * (node[1] * (cells[0] + 1) + node[0]) + axis] ?? 0));
        shares.push(shareOf(place, axis));
      });
      const first = j * (facets[0] + 1) + i;
      const above = first + facets[0] + 1;
      if (i < facets[0] && j < facets[1]) triangles.push(first, first + 1, above + 1, first, above + 1, above);
    }
  }
  const levels = new Float32Array(shape[0] * shape[1]);
  for (let at = 0; at < levels.length; at++) levels[at] = normalised(values[at], scale);
  const uniforms = {
    ...paintUniforms(scale, contours && on === "nodes"),
    values: uploaded(new DataTexture(levels, shape[0], shape[1], RedFormat, FloatType)),
    onNodes: on === "nodes",
    core: core ? [...core.min.map(shareOf), ...core.max.map(shareOf)] : [-1e9, -1e9, 1e9, 1e9],
  };
  const geometry = geometryOf(Float32Array.from(points), { share: [Float32Array.from(shares), 2] }).setIndex(triangles);
  return [new Mesh(geometry, material(GRID_SHADERS, uniforms))];
}

function drawSurface({ surface, field, scale, contours, mesh }: SurfaceLayer): Drawable[] {
  const { points, nodes, triangles, cells, lines } = surface;
  const drawn: Drawable[] = [];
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
    const geometry = geometryOf(corners, { value: [levels, 1] });
    if (shared) geometry.setIndex(new BufferAttribute(new Uint32Array(triangles.buffer), 1));
    drawn.push(new Mesh(geometry, material(SURFACE_SHADERS, paintUniforms(scale, contours && shared))));
  }
  if (mesh > 0 && cells.length <= VISIBLE_CELLS) {
    const ink = field ? [0.05, 0.05, 0.1, mesh] : [0.42, 0.5, 0.62, mesh];
    drawn.push(
      new LineSegments(geometryOf(points).setIndex(new BufferAttribute(lines, 1)), material(LINE_SHADERS, { ink })),
    );
  }
  return drawn;
}

function drawDots({ points, lit }: DotLayer): Drawable[] {
  return [
    new Points(geometryOf(points, { lit: [Float32Array.from(lit), 1] }), material(DOT_SHADERS, { pixelRatio: 1 })),
  ];
}

/** The layers of a plane viewport, each over those before it. */
export class FieldScene extends Stage<Layer> {
  constructor(canvas: HTMLCanvasElement) {
    super(canvas, false);
  }

  show(layers: readonly Layer[], { min, max }: Bounds, width: number, height: number): void {
    this.camera.projectionMatrix.makeOrthographic(min[0], max[0], max[1], min[1], -1, 1);
    this.present(layers, width, height);
  }

  protected draw(layer: Layer): Drawable[] {
    return layer.kind === "grid" ? drawGrid(layer) : layer.kind === "surface" ? drawSurface(layer) : drawDots(layer);
  }

  protected refresh({ material: { uniforms } }: Drawable, density: number): void {
    uniforms.weight.value = lineWeight(density);
    if (uniforms.pixelRatio) uniforms.pixelRatio.value = density;
  }
}
