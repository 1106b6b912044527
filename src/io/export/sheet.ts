// A mesh with named arrays on it, which is what the writers of mesh files take.
import { product, range, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { linearised } from "../../geometry/linearised.ts";
import { centreOf, countOf, type Mesh, meshOf, nodeAt, nodeCountOf, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { boxLattice } from "../../geometry/meshers/box.ts";
import type { Box } from "../../micro/medium/medium.ts";
import type { DetailedField } from "../../studies/hmm/structure-fields.ts";
import type { StructureFields } from "../../studies/result.ts";
import { csvOf } from "../csv.ts";

export interface DataArray {
  name: string;
  on: "nodes" | "cells";
  /** By entry, then component. */
  values: Float32Array | Float64Array | Int32Array;
  components: number;
  /** That of a `DetailedField`. */
  within?: Float32Array;
}

/** The formats space their nodes evenly, which the lab's cells do only up to degree 2. */
export function isTooHighToWrite(mesh: Mesh): boolean {
  const { degree = 1 } = typeOfCell(mesh, 0);
  return degree > (mesh.dimension === 1 ? 3 : 2);
}

/** Each cell cut into those of degree 1 between its nodes, which take its values, or their own where those are known. */
export function inLinearCells(whole: Mesh, arrays: readonly DataArray[]): { mesh: Mesh; arrays: DataArray[] } {
  const { mesh, parents, places } = linearised(whole);
  const cut = ({ within, ...array }: DataArray): DataArray => {
    if (array.on === "nodes") return array;
    const { values: given, components } = array;
    const values = new (given.constructor as Float32ArrayConstructor)(parents.length * components);
    parents.forEach((parent, cell) => {
      if (!within) return values.set(given.subarray(parent * components, (parent + 1) * components), cell * components);
      const own = places.subarray(mesh.cells.start[cell], mesh.cells.start[cell + 1]);
      values[cell] = own.reduce((total, place) => total + within[place], 0) / own.length;
    });
    return { ...array, values };
  };
  return { mesh, arrays: arrays.map(cut) };
}

/** With zeros for the axes that are missing, since the formats want three. */
export function inSpace(values: Float64Array, dimension: number): Float64Array {
  return new Float64Array((3 * values.length) / dimension).map((_, at) =>
    at % 3 < dimension ? values[Math.floor(at / 3) * dimension + (at % 3)] : 0,
  );
}

/** Names that mean something away from the lab's menus. */
const NAMES: Record<string, [conduction: string, elasticity: string] | undefined> = {
  intensity: ["flux_magnitude", "von_mises"],
  gradient: ["gradient_magnitude", "strain_magnitude"],
  solution: ["solution", "displacement_magnitude"],
  energy: ["energy_density", "strain_energy_density"],
  corrector: ["corrector", "corrector_magnitude"],
};

export function arraysOf(
  { fields, displacement }: Pick<StructureFields, "fields" | "displacement">,
  dimension: number,
  elastic: boolean,
): DataArray[] {
  const arrays = fields.map(({ id, on, values, within }: DetailedField): DataArray => ({
    name: NAMES[id]?.[Number(elastic)] ?? id,
    on,
    values,
    within,
    components: 1,
  }));
  return displacement
    ? [...arrays, { name: "displacement", on: "nodes", values: inSpace(displacement, dimension), components: 3 }]
    : arrays;
}

export function labelArray(name: string, labels: ArrayLike<number> | undefined): DataArray[] {
  return labels ? [{ name, on: "cells", values: Int32Array.from(labels), components: 1 }] : [];
}

function checkGrid({ cells }: Box): void {
  if (product(cells) <= LIMITS.meshEntries / 2) return;
  throw new InputError(
    `A grid of ${cells.join(" × ")} is past the limit of ${grouped(LIMITS.meshEntries / 2)} elements for this format. Export it as .vti.`,
  );
}

/** The elements of a grid, or those of them that are kept. */
export function meshOfBox(box: Box, phases?: ArrayLike<number>, keep: (phase: number) => boolean = () => true): Mesh {
  checkGrid(box);
  const { points, cubes } = boxLattice(box.origin, box.size, box.cells);
  const kept = range(cubes.length).filter((cell) => keep(phases?.[cell] ?? 0));
  const mesh = meshOf(
    points,
    kept.map((cell) => cubes[cell]),
  );
  return { ...mesh, regions: phases && Int32Array.from(kept, (cell) => phases[cell]) };
}

function tableOf(places: number[][], arrays: DataArray[]): string {
  const columns = arrays.filter(({ components }) => components === 1);
  const digits = ({ values }: DataArray, entry: number): number =>
    Number(values[entry].toPrecision(values instanceof Float32Array ? 7 : 17));
  return csvOf([
    [..."xyz".slice(0, places[0].length), ...columns.map(({ name }) => name)],
    ...places.map((place, entry) => [...place, ...columns.map((column) => digits(column, entry))]),
  ]);
}

/** One row per node, or per centre of a cell. */
export function meshToCsv(mesh: Mesh, arrays: DataArray[], on: DataArray["on"]): string {
  const places =
    on === "nodes"
      ? range(nodeCountOf(mesh)).map((node) => nodeAt(mesh, node))
      : range(countOf(mesh.cells)).map((cell) => centreOf(mesh, nodesOf(mesh.cells, cell)));
  return tableOf(
    places,
    arrays.filter((array) => array.on === on),
  );
}

export function gridToCsv(box: Box, arrays: DataArray[]): string {
  checkGrid(box);
  const { origin, size, cells } = box;
  const centres = range(product(cells)).map((cell) =>
    unflatten(cell, cells).map((index, axis) =>
      Number((origin[axis] + ((index + 0.5) * size[axis]) / cells[axis]).toPrecision(12)),
    ),
  );
  return tableOf(
    centres,
    arrays.filter(({ on }) => on === "cells"),
  );
}
