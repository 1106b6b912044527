// The box round the regions that a material fills. It is rounded outwards, so that another mesh of the part has the same.
import { range } from "../../base/arrays.ts";
import { countOf, type Mesh, meshBounds, nodesOf } from "../../geometry/mesh.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import { linearElement } from "../../macro/elements.ts";
import { meshOfCase } from "./macro-run.ts";
import type { HmmCase } from "./schema.ts";

/** To a power of ten near the side, over this. */
const STEPS = 50;

function boundsOfCells(mesh: Mesh, cells: readonly number[]): Bounds {
  const { dimension, coordinates } = mesh;
  const [min, max] = [Infinity, -Infinity].map((start) => range(dimension).map(() => start));
  for (const cell of cells) {
    for (const node of nodesOf(mesh.cells, cell)) {
      for (let axis = 0; axis < dimension; axis++) {
        min[axis] = Math.min(min[axis], coordinates[node * dimension + axis]);
        max[axis] = Math.max(max[axis], coordinates[node * dimension + axis]);
      }
    }
  }
  return { min, max };
}

function roundedOutwards({ min, max }: Bounds): Bounds {
  const steps = min.map((start, axis) => 10 ** Math.round(Math.log10(max[axis] - start)) / STEPS);
  const tidy = (value: number): number => Number(value.toPrecision(14)) || 0;
  return {
    min: min.map((x, axis) => tidy(steps[axis] * Math.floor(x / steps[axis] + 1e-6))),
    max: max.map((x, axis) => tidy(steps[axis] * Math.ceil(x / steps[axis] - 1e-6))),
  };
}

/** `materialsOf` gives the material of each cell of a mesh. */
export function extentOf(document: HmmCase, material: number, materialsOf: (mesh: Mesh) => Int32Array): Bounds {
  const { macro, materials = [] } = document;
  if (macro.mesh.kind === "box" && materials.length === 0) {
    const { size, origin = size.map(() => 0) } = macro.mesh;
    return { min: origin, max: size.map((side, axis) => origin[axis] + side) };
  }
  const mesh = meshOfCase({ ...document, macro: { ...macro, element: linearElement(macro.element) } });
  const numbers = materialsOf(mesh);
  const cells = range(countOf(mesh.cells)).filter((cell) => numbers[cell] === material);
  return roundedOutwards(cells.length > 0 ? boundsOfCells(mesh, cells) : meshBounds(mesh));
}
