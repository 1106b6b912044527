// The layers that show a cell on its own 2D mesh.
import { extent } from "../../base/arrays.ts";
import { cellTypeOf, piecesOfCell } from "../../geometry/cells.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { BoxFields, Field } from "../../studies/result.ts";
import type { ColourMap } from "../colours.ts";
import { hitSurface, scaleOf, type Surface, type SurfaceLayer } from "../viewport/layers.ts";

/** A cell is drawn deformed by this share of its side. */
const DEFORMATION = 0.08;

/** Cells of higher degree are cut at their further nodes, so that their curved sides show. */
function cellSurface(mesh: Mesh, displacement?: Float64Array, factor = 0): Surface {
  const [triangles, cells, lines]: number[][] = [[], [], []];
  const tables: { pieces: number[]; sides: number[] }[] = [];
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    const type = cellTypeOf(2, nodes.length)!;
    const { pieces, sides } = (tables[nodes.length] ??= {
      pieces: piecesOfCell(type).flat(),
      sides: type.facets.flatMap(([start, end, ...inner]) => [start, ...inner.flatMap((node) => [node, node]), end]),
    });
    for (const corner of pieces) triangles.push(nodes[corner]);
    for (const corner of sides) lines.push(nodes[corner]);
    while (3 * cells.length < triangles.length) cells.push(cell);
  }
  return {
    points: new Float32Array(mesh.coordinates.length).map(
      (_, at) => mesh.coordinates[at] + factor * (displacement?.[at] ?? 0),
    ),
    nodes: new Int32Array(nodeCountOf(mesh)).map((_, node) => node),
    triangles: Int32Array.from(triangles),
    cells: Int32Array.from(cells),
    lines: Uint32Array.from(lines),
  };
}

/** Lines fade as the cells get too small to tell apart. */
function lineOpacity({ cells }: Mesh, boldest: number): number {
  return boldest * Math.min(1, 45 / Math.sqrt(countOf(cells)));
}

export function planeMeshOf(fields: BoxFields | undefined): Mesh | undefined {
  return fields?.meshed?.mesh.dimension === 2 ? fields.meshed.mesh : undefined;
}

export function meshPhasePicture(mesh: Mesh, map: ColourMap): SurfaceLayer {
  const field: Field = { id: "phase", label: "Phase", on: "cells", values: Float32Array.from(mesh.regions!) };
  return {
    kind: "surface",
    surface: cellSurface(mesh),
    field,
    scale: { map, range: [0, 255] },
    contours: false,
    mesh: lineOpacity(mesh, 0.4),
  };
}

export function meshFieldPicture(
  { box, meshed, streamlines }: BoxFields,
  fieldId: string,
  deformed: boolean,
): Required<SurfaceLayer> {
  const { mesh, fields, displacement } = meshed!;
  const field = fields.find(({ id }) => id === fieldId)!;
  const reach = displacement && deformed ? Math.max(...extent(displacement).map(Math.abs)) : 0;
  const surface = cellSurface(mesh, displacement, reach && (DEFORMATION * Math.min(...box.size)) / reach);
  return {
    kind: "surface",
    surface,
    field,
    scale: scaleOf(field),
    contours: !streamlines,
    contrast: false,
    mesh: lineOpacity(mesh, field.on === "nodes" ? 0.08 : 0.16),
  };
}

export function meshValueAt({ surface, field }: Required<SurfaceLayer>, point: Point): number | undefined {
  const hit = hitSurface(surface, point);
  if (!hit) return undefined;
  return field.on === "cells"
    ? field.values[hit.cell]
    : hit.nodes.reduce((total, node, at) => total + hit.weights[at] * field.values[node], 0);
}
