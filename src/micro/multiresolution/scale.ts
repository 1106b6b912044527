// The cells of a material, each within a phase of the one before, as plain data and as laws.
import { sum } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { SolidLaw } from "../../materials/solid/law.ts";
import type { Database } from "../clusters/database.ts";
import { lawsOfMaterials, type PixelCell } from "../clusters/pixel-cell.ts";
import type { MediumSpec } from "../medium/build.ts";
import { CellLaw } from "./cell-law.ts";

/** The tolerance of each scale over that of the one above, and the least that rounding allows. */
const TIGHTER = 0.03;
const TIGHTEST = 1e-13;

export interface Scale {
  name: string;
  cell: PixelCell;
  /** The cell with the matrix of each finer one in that one's place. */
  drawn: MediumSpec;
  /** Without it the cell is below the last scale that is solved, and its matrix takes its place. */
  database?: Database;
  /** Every database, of this cell and of the finer ones, was at hand. */
  reused: boolean;
  /** By phase. */
  finer: (Scale | undefined)[];
  warnings: string[];
  notes: string[];
}

export interface LawOptions {
  finite: boolean;
  selfConsistent: boolean;
  /** Of the scale above. */
  tolerance: number;
}

/** The solved cell that a cluster is made of, if there is one. */
export function scaleBeneath({ cell, database, finer }: Scale, cluster: number): Scale | undefined {
  const beneath = finer[cell.materials[database!.materialOf[cluster]].phase];
  return beneath?.database && beneath;
}

function scalesBeneath(scale: Scale | undefined): (Scale | undefined)[] {
  return scale?.database?.materialOf.map((_, cluster) => scaleBeneath(scale, cluster)) ?? [];
}

/** The levels of cells that are solved. */
export function depthOfScale(scale: Scale | undefined): number {
  return scale?.database ? 1 + Math.max(...[...new Set(scalesBeneath(scale))].map(depthOfScale)) : 0;
}

export function scalesLeftOut({ database, finer }: Scale): number {
  return (database ? 0 : 1) + sum(finer.flatMap((scale) => (scale ? [scalesLeftOut(scale)] : [])));
}

/** Those of the cell, and of all the cells beneath its clusters. */
export function clusterCountOf(scale: Scale | undefined): number {
  return sum(scalesBeneath(scale).map((beneath) => 1 + clusterCountOf(beneath)));
}

export function lawOfScale(arena: Arena, { cell, database, finer }: Scale, options: LawOptions): SolidLaw {
  const { materials, matrix } = cell;
  const tolerance = Math.max(TIGHTEST, TIGHTER * options.tolerance);
  const ofPhases = finer.map((scale) => scale && lawOfScale(arena, scale, { ...options, tolerance }));
  const laws = lawsOfMaterials(cell, options.finite).map((law, k) => ofPhases[materials[k].phase] ?? law);
  if (!database) return laws[materials.findIndex(({ phase }) => phase === matrix)];
  const { materialOf } = database;
  return new CellLaw(arena, {
    interaction: database,
    laws: materialOf.map((material) => laws[material]),
    solid: materialOf.map((material) => !materials[material].isVoid),
    matrix: materialOf.findIndex((material) => materials[material].phase === matrix),
    selfConsistent: options.selfConsistent,
    tolerance,
  });
}
