// A periodic mesh of triangles that follow the interfaces of a drawing.
import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import type { Curve } from "../../geometry/curves.ts";
import { elevated } from "../../geometry/elevated.ts";
import { type Mesh, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { bulgeOf, type CurvedSide, planarMesh, type PlanarMesh } from "../../geometry/meshers/planar.ts";
import { OUTSIDE } from "../../geometry/meshers/triangulation.ts";
import { between, distance, edgesOf, type Point, turn } from "../../geometry/polygon.ts";
import { curvesOf, phaseFinder } from "../../geometry/shape-curves.ts";
import { type Shape, thicknessOf } from "../../geometry/shapes.ts";
import { degreeOf, type ShapesSpec } from "../medium/medium.ts";
import { type CellMesh, solidMesh } from "./cell-mesh.ts";

/** Details below this share of the cell's shorter side cannot be told from touching. */
const SNAP = 1e-5;
/** A side that misses its curve by δ is mended by a shear of at most 10 δ over the cell's height; energy has its square. */
const DISTORTION = 24;

const keyOf = (a: number, b: number): number => Math.min(a, b) * 2 ** 26 + Math.max(a, b);

/** The sides that can be curved without folding a triangle over, as they would in the cusp between touching discs. */
function bendable({ points, triangles, sides }: PlanarMesh): Map<number, CurvedSide> {
  const curved = new Map(sides.map((side) => [keyOf(side.from, side.to), side]));
  for (const triangle of triangles) {
    edgesOf(triangle.map((node) => [node])).forEach(([[a], [b]], at) => {
      const side = curved.get(keyOf(a, b));
      if (!side) return;
      const [p, q, apex] = [a, b, triangle[(at + 2) % 3]].map((node) => points[node]);
      const inwards = turn(p, q, [p[0] + side.bulge[0], p[1] + side.bulge[1]]) / distance(p, q) ** 2;
      const leastSine = turn(p, q, apex) / (distance(p, q) * Math.max(distance(p, apex), distance(q, apex)));
      if (4 * inwards > 0.45 * leastSine) curved.delete(keyOf(a, b));
    });
  }
  return curved;
}

/**
 * Moves the nodes of curved sides onto their curves, and inner nodes along with them by the blending of Szabó and
 * Babuška (1991), which keeps the order of the elements.
 */
function bend(mesh: Mesh, { triangles }: PlanarMesh, bent: Map<number, CurvedSide>, curves: readonly Curve[]): void {
  const straight = mesh.coordinates.slice();
  const shares = typeOfCell(mesh, 0).corners.map(([s, t]) => [1 - s - t, s, t]);
  triangles.forEach((triangle, cell) => {
    const sides = triangle.flatMap((corner, at) => bent.get(keyOf(corner, triangle[(at + 1) % 3])) ?? []);
    if (sides.length === 0) return;
    nodesOf(mesh.cells, cell).forEach((node, own) => {
      const place = straight.slice(2 * node, 2 * node + 2);
      for (const { from, to, curve, start, end } of sides) {
        const [first, second] = [from, to].map((corner) => shares[own][triangle.indexOf(corner)]);
        if (first * second < 1e-9) continue;
        const along = (1 + second - first) / 2;
        const weight = (first * second) / (along * (1 - along));
        bulgeOf(curves[curve], start, end, along).forEach((step, axis) => (place[axis] += weight * step));
      }
      mesh.coordinates.set(place, 2 * node);
    });
  });
}

function distortionOf(
  { points, triangles, sides }: PlanarMesh,
  bent: Map<number, CurvedSide>,
  curves: readonly Curve[],
  period: Point,
): Float64Array {
  const misses = new Float64Array(points.length);
  for (const { from, to, curve, start, end, bulge } of sides) {
    const lift = Number(bent.has(keyOf(from, to)));
    for (const share of [0, 0.21, 0.5, 0.79, 1]) {
      const [wanted, ahead] = [share, share + 1e-4].map((own) => curves[curve].at(start + own * (end - start)));
      const [dx, dy] = between(points[from], points[to], share).map((x, axis) => {
        const offset = x + 4 * share * (1 - share) * lift * bulge[axis] - wanted[axis];
        return offset - period[axis] * Math.round(offset / period[axis]);
      });
      const miss = Math.abs(dx * (ahead[1] - wanted[1]) - dy * (ahead[0] - wanted[0])) / (distance(wanted, ahead) || 1);
      for (const node of [from, to]) misses[node] = Math.max(misses[node], miss);
    }
  }
  return Float64Array.from(triangles, (triangle) => {
    const corners = triangle.map((node) => points[node]);
    const height =
      turn(corners[0], corners[1], corners[2]) / Math.max(...edgesOf(corners).map(([a, b]) => distance(a, b)));
    return 1 + (DISTORTION * Math.max(...triangle.map((node) => misses[node]))) / height;
  });
}

/** The two loops of a polygon that crosses itself can cancel in its area, which then tells nothing of its width. */
function isCrossed(shape: Shape): boolean {
  const edges = shape.type === "polygon" ? edgesOf(shape.points) : [];
  const parts = ([a, b]: Point[], [c, d]: Point[]): boolean => turn(a, b, c) * turn(a, b, d) < 0;
  return edges.some((first) => edges.some((second) => parts(first, second) && parts(second, first)));
}

/** In place of the shapes' own phases, and of one size for all triangles. */
interface Overrides {
  phaseAt?(x: number, y: number): number;
  sizeAt?(point: Point): number;
}

/** It has about as many corners as a grid of that resolution. */
export function fittedMesh(
  spec: ShapesSpec,
  period: readonly number[],
  resolution: readonly number[],
  isVoid: (phase: number) => boolean,
  { phaseAt = phaseFinder(spec.shapes, spec.background, period), sizeAt }: Overrides = {},
): CellMesh {
  const { shapes } = spec;
  const degree = degreeOf(spec);
  const solid = shapes.findIndex((shape) => "center" in shape && shape.center.length !== 2);
  if (solid >= 0)
    throw new InputError("Fitted elements need shapes with two coordinates.", {
      path: ["micro", "shapes", solid, "center"],
    });
  const snap = SNAP * Math.min(...period);
  const thin = shapes.findIndex((shape) => thicknessOf(shape) < 2 * snap && !isCrossed(shape));
  const warnings =
    thin < 0 ? [] : [`Shape ${thin + 1} is thinner than ${brief(2 * snap)}, so the fitted mesh may miss it.`];
  const size = Math.sqrt(product(period) / product(resolution));
  // Small circles get more sides than their size asks for, and those too grow with the resolution.
  const leastSides = 4 * Math.ceil(Math.max(12, Math.max(...resolution) / (degree > 1 ? 4 : 2)) / 4);
  const curves = shapes.flatMap((shape) => curvesOf(shape, (2 * Math.PI) / leastSides));
  const regionAt = (x: number, y: number): number => {
    const phase = phaseAt(x, y);
    return isVoid(phase) ? OUTSIDE : phase;
  };
  const planar = planarMesh({ curves, regionAt, size, sizeAt, snap, period }, ["resolution"]);
  const bent = degree > 1 ? bendable(planar) : new Map<number, CurvedSide>();
  const distortion = distortionOf(planar, bent, curves, period);
  const mesh = elevated(solidMesh(planar.points, planar.triangles, planar.regions), degree);
  bend(mesh, planar, bent, curves);
  return { mesh, period, gap: snap / 100, distortion, warnings };
}
