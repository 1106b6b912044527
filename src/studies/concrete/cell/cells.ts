// What the experiments on cells share: the case's cell, its counts and cost, and statistics over several seeds.
import { sum } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import { particleCell } from "../../../geometry/particles/cell.ts";
import { checkNodeCount } from "../../../geometry/particles/packing.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { FacetModel } from "../../../micro/particles/facet-model.ts";
import { recipeOf } from "../recipe.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import type { CellCounts } from "./values.ts";

/** For forecasts: of one thread, and what it takes to make a facet in such updates. */
export const UPDATES_PER_SECOND = 3.5e7;
export const UPDATES_TO_BUILD = 150;
export const PARTIAL_MS = 120;
/** In coarsest particles; a smaller cell is no sample of the mix. */
const LEAST_WIDTH = 3;

/** Sample k is the cell of the seed k after the case's. */
export interface CellChoice {
  size: number;
  sample: number;
}

export function cellModel(
  document: ConcreteCase,
  arena: Arena,
  { size, sample }: CellChoice,
  curved = false,
): FacetModel {
  const mesh = particleCell(recipeOf(document), size, sectionOf(document, "rve").kind, document.seed + sample);
  return new FacetModel(arena, mesh, sectionOf(document, "facet"), { curved });
}

export function countsOf({ mesh, facets }: FacetModel): CellCounts {
  const particles = mesh.diameters.subarray(0, mesh.nodeCount).filter((diameter) => diameter > 0).length;
  const nodes = particles === mesh.nodeCount ? particles : mesh.nodeOf.length;
  return { particles, nodes, tetrahedra: mesh.tetrahedra.length / 4, facets: facets.count };
}

/** A node has about 6.7 tetrahedra. A cell past the limit is refused here, before its time is forecast. */
export function expectedFacets(document: ConcreteCase, size: number): number {
  const surfaceArea = sectionOf(document, "rve").kind === "paired" ? 3 * size ** 2 : 0;
  return 80 * checkNodeCount(recipeOf(document), size ** 3, surfaceArea);
}

export function smallCellWarnings(document: ConcreteCase, sizes: readonly number[]): string[] {
  const least = LEAST_WIDTH * recipeOf(document).largest;
  const small = sizes.filter((size) => size < least);
  if (small.length === 0) return [];
  return [
    `A cell of ${small.map(brief).join(" or ")} mm is under three coarsest particles (${brief(least)} mm) wide, ` +
      "so it is a poor sample of the mix: another seed may give a very different answer.",
  ];
}

/** Each once, rising. */
export function distinctSizes(sizes: readonly number[]): number[] {
  return [...new Set(sizes)].toSorted((a, b) => a - b);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The sample standard deviation; 0 for a single value. */
export function deviation(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - middle) ** 2)) / Math.max(1, values.length - 1));
}

export function meanCounts(cells: readonly CellCounts[]): CellCounts {
  const of = (key: keyof CellCounts): number => Math.round(mean(cells.map((cell) => cell[key])));
  return { particles: of("particles"), nodes: of("nodes"), tetrahedra: of("tetrahedra"), facets: of("facets") };
}
