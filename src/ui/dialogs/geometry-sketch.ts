// A still of a mesh or drawing on a plain canvas: flat, or for a solid its outer faces seen from a corner.
import { range, sum } from "../../base/arrays.ts";
import { cellTypeOf, cornerCountOf } from "../../geometry/cells.ts";
import { boundsOf, type Point, type Ring } from "../../geometry/polygon.ts";
import type { Part } from "../../io/starter-part.ts";
import type { MeshCellSpec, ShapesSpec } from "../../micro/medium/medium.ts";

export interface Patch {
  /** Filled by the even-odd rule. */
  rings: Ring[];
  phase: number;
  /** From 0 to 1, how much darker it is for facing away from the light. */
  shade?: number;
}

const VIEW = [
  [0.82, 0, -0.57],
  [-0.24, 0.91, -0.35],
  [0.52, 0.42, 0.74],
];
/** More cells than this are drawn without their sides. */
const MAX_OUTLINED = 8000;
const MARGIN = 4;

function outerFaces(cells: number[][]): { nodes: number[]; cell: number }[] {
  const faces = new Map<string, { nodes: number[]; cell: number }>();
  cells.forEach((own, cell) => {
    for (const corners of cellTypeOf(3, own.length)!.facets) {
      const nodes = corners.map((corner) => own[corner]);
      const key = nodes.toSorted((a, b) => a - b).join();
      if (!faces.delete(key)) faces.set(key, { nodes, cell });
    }
  });
  return [...faces.values()];
}

function patchesOfMesh(nodes: number[][], cells: number[][], phaseOf: (cell: number) => number): Patch[] {
  if (nodes[0].length === 2) {
    return cells.map((own, cell) => {
      const corners = cornerCountOf(cellTypeOf(2, own.length)!);
      const round = range(corners).flatMap((corner) =>
        own.length > corners ? [own[corner], own[corners + corner]] : own[corner],
      );
      return { rings: [round.map((node) => nodes[node])], phase: phaseOf(cell) };
    });
  }
  const seen = nodes.map((node) => VIEW.map((row) => sum(row.map((weight, axis) => weight * node[axis]))));
  const faces = outerFaces(cells).map(({ nodes: own, cell }) => {
    const ring = own.map((node) => seen[node]);
    const [u, v] = [ring[1], ring[2]].map((corner) => corner.map((value, axis) => value - ring[0][axis]));
    const normal = range(3).map((i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
    const lit = Math.abs(-0.25 * normal[0] + 0.65 * normal[1] + 0.72 * normal[2]) / (Math.hypot(...normal) || 1);
    return {
      rings: [ring],
      phase: phaseOf(cell),
      shade: 0.4 * (1 - lit),
      depth: sum(ring.map((corner) => corner[2])) / ring.length,
    };
  });
  return faces.toSorted((a, b) => a.depth - b.depth);
}

export function patchesOfCell(micro: MeshCellSpec | ShapesSpec): Patch[] {
  if (micro.kind === "mesh") return patchesOfMesh(micro.nodes, micro.cells, (cell) => micro.data[cell]);
  const [width, height] = micro.period!;
  const page = [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];
  return [
    { rings: [page], phase: 0 },
    ...micro.shapes.flatMap((shape) =>
      shape.type === "polygon" ? { rings: [shape.points as Ring], phase: shape.phase as number } : [],
    ),
  ];
}

export function patchesOfPart({ mesh }: Part): Patch[] {
  if (mesh.kind === "polygon") return [{ rings: [mesh.outline, ...mesh.holes], phase: 0 }];
  const regions = new Int32Array(mesh.cells.length);
  Object.values(mesh.regions ?? {}).forEach((cells, region) => cells.forEach((cell) => (regions[cell] = region)));
  return patchesOfMesh(mesh.nodes, mesh.cells, (cell) => regions[cell]);
}

/** `colourOf` gives nothing for a void, which is cut out of what lies under it. */
export function drawPatches(
  canvas: HTMLCanvasElement,
  patches: readonly Patch[],
  colourOf: (phase: number) => string | undefined,
  size: number,
): void {
  const { min, max } = boundsOf(patches.flatMap(({ rings }) => rings.flat()));
  const scale = (size - 2 * MARGIN) / Math.max(max[0] - min[0], max[1] - min[1]);
  const [width, height] = [0, 1].map((axis) => Math.ceil(scale * (max[axis] - min[axis])) + 2 * MARGIN);
  const context = Object.assign(canvas, { width, height }).getContext("2d")!;
  const place = ([x, y]: Point): [number, number] => [MARGIN + scale * (x - min[0]), MARGIN + scale * (max[1] - y)];
  const fill = (style: string): void => Object.assign(context, { fillStyle: style }).fill("evenodd");
  context.lineJoin = "round";
  for (const { rings, phase, shade } of patches) {
    context.beginPath();
    for (const ring of rings) {
      context.moveTo(...place(ring.at(-1)!));
      for (const point of ring) context.lineTo(...place(point));
    }
    const colour = colourOf(phase);
    context.globalCompositeOperation = colour ? "source-over" : "destination-out";
    fill(colour ?? "black");
    if (shade) fill(`rgb(0 0 0 / ${shade})`);
    context.globalCompositeOperation = "source-over";
    context.strokeStyle = patches.length <= MAX_OUTLINED ? "rgb(40 55 80 / 0.45)" : (colour ?? "transparent");
    context.stroke();
  }
}
