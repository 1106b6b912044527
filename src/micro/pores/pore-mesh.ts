// Quadratic triangles in all of a periodic cell that is not solid.
import { product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import { cornerCountOf } from "../../geometry/cells.ts";
import { elevated } from "../../geometry/elevated.ts";
import { countOf, nodeAt, nodeCountOf, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import { curvesOf, phaseFinder } from "../../geometry/shape-curves.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { perAxis, squareCounts } from "../medium/build.ts";
import type { MeshCellSpec } from "../medium/medium.ts";
import { byPhase, drawingByPhase } from "../medium/phase-layout.ts";
import { type CellMesh, solidMesh } from "../mesh/cell-mesh.ts";
import { fittedMesh } from "../mesh/fitted-mesh.ts";
import { givenMesh } from "../mesh/given-mesh.ts";
import type { CellDescription } from "./description.ts";
import { gradedLines, gridTriangles, linesOf, sidesOf, type Triangles } from "./grid-mesh.ts";
import { type FlowKind, longestCountOf } from "./kinds.ts";

/** Squares of a grid; each brings up to nine unknowns. */
const MOST_SQUARES = 160_000;
/** The powers by which a grid crowds towards the corners of a solid, and towards the Brinkman layers. */
const GRADING = { solid: 3, porous: 1.5 };
/** Round so many corners at most, a fitted mesh is finer by this factor. */
const CORNERS = { most: 200, finer: 12 };

export interface Drawing {
  background: number;
  shapes: Shape[];
}

export function checkSquares(counts: readonly number[]): void {
  if (product(counts) <= MOST_SQUARES) return;
  const problem = `A flow cell of ${counts.join(" × ")} elements is past the limit of ${grouped(MOST_SQUARES)}.`;
  throw new InputError(`${problem} Lower the resolution.`, { path: ["resolution"] });
}

/** Elements along each axis. */
export function countsOf(cell: CellDescription): number[] {
  const { micro, resolution, period } = cell;
  if (Array.isArray(resolution)) return perAxis(resolution, 2, ["resolution"]);
  const sides = micro.kind === "pixels" ? perAxis(micro.size, 2, ["micro", "size"]) : period;
  return squareCounts(sides, longestCountOf(cell));
}

function meshOfTriangles({ points, cells, phases }: Triangles, period: readonly number[]): CellMesh | undefined {
  if (cells.length === 0) return undefined;
  return { mesh: elevated(solidMesh(points, cells, phases), 2), period, gap: 1e-9 * Math.min(...period), warnings: [] };
}

export function pixelMesh(
  period: readonly number[],
  counts: readonly number[],
  phaseOf: (column: number, row: number) => number,
  kinds: readonly FlowKind[],
): CellMesh | undefined {
  const lines = counts.map((count, axis) => range(count + 1).map((line) => (period[axis] * line) / count));
  return meshOfTriangles(
    gridTriangles(lines, phaseOf, (phase) => kinds[phase] === "solid"),
    period,
  );
}

/** Per axis the sides of a drawing of upright rectangles, if they are few and far enough apart for a graded grid. */
export function gridSidesOf(shapes: readonly Shape[], period: readonly number[]): number[][] | undefined {
  const sides = period.map((length, axis) => sidesOf(shapes, axis, length));
  const suits = sides.every((own, axis) => {
    const lines = own && linesOf(own, period[axis]).lines;
    return lines && lines.length <= 14 && lines.slice(1).every((line, at) => line - lines[at] > 1e-3 * period[axis]);
  });
  return suits ? (sides as number[][]) : undefined;
}

/** Sizes that shrink towards the corners of shapes, where the pressure is singular. */
function cornerSizes(shapes: readonly Shape[], period: readonly number[], size: number): (point: Point) => number {
  const corners = shapes
    .filter(({ type }) => type === "polygon" || type === "rectangle")
    .flatMap((shape) => curvesOf(shape, 1).map(({ at }) => at(0)));
  const least = corners.length > CORNERS.most ? size : size / CORNERS.finer;
  const across = (step: number, length: number): number => step - length * Math.round(step / length);
  return ([x, y]) => {
    let squared = Infinity;
    for (let corner = 0; least < size && corner < corners.length; corner++) {
      const [u, v] = corners[corner];
      squared = Math.min(squared, across(x - u, period[0]) ** 2 + across(y - v, period[1]) ** 2);
    }
    return least + 0.6 * Math.sqrt(squared);
  };
}

/** Triangles that follow the shapes' outlines, between which `phaseAt` tells the phase. */
export function fittedPores(
  shapes: Shape[],
  period: readonly number[],
  counts: readonly number[],
  phaseAt: (x: number, y: number) => number,
  kinds: readonly FlowKind[],
): CellMesh {
  const spec = { kind: "shapes", background: 0, shapes, element: "P2", aperiodic: false } as const;
  const sizeAt = cornerSizes(shapes, period, Math.sqrt(product(period) / product(counts)));
  return fittedMesh(spec, period, counts, (phase) => kinds[phase] === "solid", { phaseAt, sizeAt });
}

function drawnMesh({ background, shapes }: Drawing, cell: CellDescription, counts: number[]): CellMesh | undefined {
  const { period, kinds } = cell;
  const phaseAt = phaseFinder(shapes, background, period);
  const sides = gridSidesOf(shapes, period);
  if (!sides) {
    try {
      return fittedPores(shapes, period, counts, phaseAt, kinds);
    } catch (error) {
      // The mesher takes the solid for a void, and blames the phases if nothing else is left.
      if (error instanceof InputError && error.place.path?.[0] === "phases") return undefined;
      throw error;
    }
  }
  const power = GRADING[kinds.includes("solid") ? "solid" : "porous"];
  const [xs, ys] = sides.map((own, axis) => gradedLines(own, period[axis], counts[axis], power));
  const phaseOf = (i: number, j: number): number => phaseAt((xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2);
  return meshOfTriangles(
    gridTriangles([xs, ys], phaseOf, (phase) => kinds[phase] === "solid"),
    period,
  );
}

/** What is not meshed is solid. Quadratic triangles stay curved; other cells are cut into straight ones. */
function importedMesh(spec: MeshCellSpec, { period, kinds }: CellDescription): CellMesh | undefined {
  const solids = kinds.map((kind) => kind === "solid");
  if (spec.data.every((phase) => solids[phase])) return undefined;
  const given = givenMesh(spec, period, solids);
  const { mesh } = given;
  const all = range(countOf(mesh.cells));
  if (all.every((cell) => nodesOf(mesh.cells, cell).length === 6)) return { ...given, mesh: { ...mesh, degree: 2 } };
  const points = range(nodeCountOf(mesh)).map((node) => nodeAt(mesh, node));
  const fans = all.map((cell) => {
    const nodes = nodesOf(mesh.cells, cell);
    return range(cornerCountOf(typeOfCell(mesh, cell)) - 2).map((fan) => [nodes[0], nodes[fan + 1], nodes[fan + 2]]);
  });
  const phases = fans.flatMap((own, cell) => own.map(() => mesh.regions[cell]));
  return { ...given, mesh: elevated(solidMesh(points, fans.flat(), phases), 2) };
}

/** For these values of the cell's formulas. */
export function poreMesh(cell: CellDescription, values: readonly number[]): CellMesh {
  const { micro, period, kinds } = cell;
  const layout = cell.layoutOf(values);
  const drawing = drawingByPhase(layout);
  const counts = countsOf(cell);
  if (micro.kind !== "mesh") checkSquares(counts);
  const painted = (): CellMesh | undefined => {
    const { data } = byPhase(layout, layout.paint(counts));
    return pixelMesh(period, counts, (i, j) => data[j * counts[0] + i], kinds);
  };
  const mesh =
    micro.kind === "mesh" ? importedMesh(micro, cell) : drawing ? drawnMesh(drawing, cell, counts) : painted();
  if (mesh) return mesh;
  throw new InputError("The whole cell is solid. Make some of it fluid or porous.", { path: ["phases"] });
}
