// One period of a medium of phases as pixels, each of one material.
import { filled, product, range, stridesOf, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import { boxLattice } from "../../geometry/meshers/box.ts";
import { inner } from "../../linalg/dense.ts";
import { type Physics, tensorsOfModuli } from "../../materials/laws.ts";
import type { SolidLaw } from "../../materials/solid/law.ts";
import { elasticLaw } from "../../materials/solid/phase-law.ts";
import type { MediumSpec } from "../medium/build.ts";
import { valuesAt } from "../medium/grading.ts";
import type { Medium, PhaseValues } from "../medium/medium.ts";
import { solidMesh } from "../mesh/cell-mesh.ts";
import { phaseLaw } from "../solid/solid-cell.ts";
import type { PixelGrid } from "./green.ts";
import { writeIsotropic } from "./reference-medium.ts";

/** Of the stiffest material. It keeps the equations regular where a pore cuts the cell in two. */
const PORE_STIFFNESS = 1e-9;

/** A phase, or one turned grain of it. */
export interface PixelMaterial {
  phase: number;
  isVoid: boolean;
  /** Row-major and elastic. */
  tensor: Float64Array;
}

export interface PixelCell extends PixelGrid {
  physics: Physics;
  phases: PhaseValues[];
  /** The phase in which the others lie. */
  matrix: number;
  materials: PixelMaterial[];
  /** By pixel. */
  materialOf: Int32Array;
}

export function pixelCell(spec: MediumSpec, medium: Medium, at: readonly number[]): PixelCell {
  const { physics, period } = medium;
  const { size: shape, data } = medium.rasterAt!(at);
  const phases = valuesAt<PhaseValues[]>(spec.phases, at, ["phases"]);
  const strides = stridesOf(shape);
  const along = (axis: number): Float64Array =>
    Float64Array.from(
      data,
      (_, k) => (((Math.floor(k / strides[axis]) % shape[axis]) + 0.5) * period[axis]) / shape[axis],
    );
  const moduli = medium.moduliAt(
    range(shape.length).map(along),
    at.map((x) => new Float64Array(data.length).fill(x)),
  );

  const numbers = new Map<number | string, number>();
  const materials: PixelMaterial[] = [];
  const materialOf = Int32Array.from(data, (phase, pixel) => {
    const key = phases[phase].stiffness ? `${phase} ${moduli.map((values) => values[pixel])}` : phase;
    if (!numbers.has(key)) {
      const own = moduli.map((values) => values.slice(pixel, pixel + 1));
      numbers.set(key, materials.length);
      materials.push({ phase, isVoid: phases[phase].void === true, tensor: tensorsOfModuli(medium.law, own) });
    }
    return numbers.get(key)!;
  });

  const solids = materials.filter(({ isVoid }) => !isVoid).map(({ phase }) => phase);
  if (solids.length === 0) throw new InputError("The cell is all void, so it has no stiffness.", { path: ["phases"] });
  const background = "background" in spec.micro ? Number(spec.micro.background) : 0;
  const matrix = solids.includes(background) ? background : Math.min(...solids);
  return { shape, period, physics, phases, matrix, materials, materialOf };
}

export function lawsOfMaterials({ materials, phases, physics }: PixelCell, finite = false): SolidLaw[] {
  const least = PORE_STIFFNESS * Math.max(...materials.map(({ tensor }) => tensor[0]));
  const pore = writeIsotropic(new Float64Array(physics.size ** 2), physics.size, { kappa: least, mu: least });
  return materials.map(({ phase, isVoid, tensor }) =>
    isVoid ? elasticLaw(pore, { physics, finite }) : phaseLaw(phases[phase], phase, tensor, { physics, finite }),
  );
}

/** The solid pixels, and the mesh that they make. */
export function meshOfPixels({ shape, period, materials, materialOf }: PixelCell): { mesh: Mesh; pixels: number[] } {
  const pixels = range(materialOf.length).filter((pixel) => !materials[materialOf[pixel]].isVoid);
  const { points, cubes } = boxLattice(filled(shape.length, 0), period, shape);
  const cells = pixels.map((pixel) => cubes[pixel]);
  return { pixels, mesh: solidMesh(points, cells, filled(cells.length, 0)) };
}

/** So many pixels from the pixel `first` on, as a periodic cell of their own. */
export function windowOf(cell: PixelCell, first: readonly number[], shape: readonly number[]): PixelCell {
  const strides = stridesOf(cell.shape);
  const placeOf = (pixel: number): number[] =>
    unflatten(pixel, shape).map((k, axis) => (first[axis] + k) % cell.shape[axis]);
  return {
    ...cell,
    shape,
    period: cell.period.map((side, axis) => (side * shape[axis]) / cell.shape[axis]),
    materialOf: new Int32Array(product(shape)).map((_, pixel) => cell.materialOf[inner(placeOf(pixel), strides)]),
  };
}
