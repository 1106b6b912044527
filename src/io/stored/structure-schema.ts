// The fields of a structure as they come from a file: every index and length is checked before a view relies on it.
import * as z from "zod";
import { range } from "../../base/arrays.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { type Connectivity, countOf, type Mesh, nodeCountOf } from "../../geometry/mesh.ts";
import type { Companion, DetailedField } from "../../studies/hmm/structure-fields.ts";
import type { PointPaths, StructureFields } from "../../studies/result.ts";

export const floats = z.instanceof(Float32Array);
const doubles = z.instanceof(Float64Array);
const integers = z.instanceof(Int32Array);
const connectivity = z.object({ start: integers, nodes: integers });

const meshSchema = z.object({
  dimension: z.literal([1, 2, 3]),
  degree: z.literal([2, 3, 4]).optional(),
  coordinates: doubles,
  cells: connectivity,
  facets: connectivity,
  boundaries: z.map(z.string(), z.array(z.number().int())),
  regions: integers.optional(),
  regionNames: z.array(z.string()).optional(),
  notes: z.array(z.string()).optional(),
});

const fieldSchema = z.object({
  id: z.string(),
  label: z.string(),
  on: z.enum(["nodes", "cells"]),
  values: floats,
  signed: z.boolean().optional(),
  logarithmic: z.boolean().optional(),
  frames: z.array(floats).optional(),
  within: floats.optional(),
  arrows: floats.optional(),
});

export const structureSchema = z.object({
  mesh: meshSchema,
  fields: z.array(fieldSchema).min(1),
  displacement: doubles.optional(),
  companion: z
    .object({
      mesh: meshSchema,
      field: fieldSchema,
      fields: z.array(fieldSchema).optional(),
      displacement: doubles.optional(),
    })
    .optional(),
  windows: z.object({
    coordinates: doubles,
    cellStart: integers,
    solved: z.instanceof(Uint8Array),
    strain: doubles,
    path: z
      .object({
        times: z.array(z.number().positive().max(200)).min(1),
        strains: z.array(doubles),
        damage: z.array(floats).optional(),
      })
      .optional(),
  }),
});

const within = (indices: Int32Array | number[], count: number): boolean =>
  indices.every((index) => index >= 0 && index < count);

const risesTo = (start: Int32Array, end: number): boolean =>
  start[0] === 0 && start.at(-1) === end && start.every((entry, at) => at === 0 || entry > start[at - 1]);

function hasKnownCells({ dimension, degree, cells }: Mesh): boolean {
  const sizes = new Set(range(countOf(cells)).map((cell) => cells.start[cell + 1] - cells.start[cell]));
  return (
    sizes.size > 0 &&
    [...sizes].every((size) => {
      const type = cellTypeOf(dimension, size, degree);
      return type && type.degree === (degree ?? (dimension === 1 ? type.degree : undefined));
    })
  );
}

export function meshHolds(
  mesh: Mesh,
  { fields, displacement }: { fields: readonly DetailedField[]; displacement?: Float64Array },
  frameCount: number,
): boolean {
  const counts = { nodes: nodeCountOf(mesh), cells: countOf(mesh.cells) };
  const connected = ({ start, nodes }: Connectivity): boolean =>
    risesTo(start, nodes.length) && within(nodes, counts.nodes);
  return (
    mesh.coordinates.every(Number.isFinite) &&
    [mesh.cells, mesh.facets].every(connected) &&
    hasKnownCells(mesh) &&
    (!displacement || displacement.length === mesh.coordinates.length) &&
    [...mesh.boundaries.values()].every((facets) => within(facets, countOf(mesh.facets))) &&
    (!mesh.regions || mesh.regions.length === counts.cells) &&
    fields.every(
      ({ on, values, frames, within: own }) =>
        (!own || own.length === mesh.cells.nodes.length) &&
        [values, ...(frames ?? [])].every(({ length }) => length === counts[on]) &&
        (!frames || frames.length === frameCount),
    )
  );
}

function pathHolds({ times, strains, damage }: PointPaths, lengths: readonly number[], frameCount: number): boolean {
  return (
    [times, strains, damage ?? times].every(({ length }) => length === frameCount - 1) &&
    times.every((time, step) => time > (times[step - 1] ?? 0)) &&
    lengths.some((length) => strains.every((own) => own.length === length))
  );
}

/** `size` is the number of rows of a strain. */
export function structureHolds(
  structure: StructureFields,
  dimension: number,
  size: number,
  frameCount: number,
): boolean {
  const { mesh } = structure;
  const companion: Companion | undefined = structure.companion;
  const { coordinates, cellStart, solved, strain, path } = structure.windows!;
  return (
    mesh.dimension === dimension &&
    meshHolds(mesh, structure, frameCount) &&
    (!companion ||
      (companion.mesh.dimension === dimension &&
        meshHolds(
          companion.mesh,
          { ...companion, fields: [companion.field, ...(companion.fields ?? [])] },
          frameCount,
        ))) &&
    cellStart.length === mesh.cells.start.length &&
    risesTo(cellStart, solved.length) &&
    coordinates.length === solved.length * dimension &&
    strain!.length === solved.length * size &&
    (!path ||
      pathHolds(
        path,
        [size, dimension ** 2].map((rows) => rows * solved.length),
        frameCount,
      ))
  );
}
