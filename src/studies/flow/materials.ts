// The porous materials of a case. Number 0 is its own; those of the part's regions follow.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { scatteredPoints } from "../../base/random.ts";
import { Locator } from "../../fem/locate.ts";
import { centreOf, countOf, type Mesh, meshBounds, nodesOf } from "../../geometry/mesh.ts";
import { CellDescription, type Site } from "../../micro/pores/description.ts";
import type { HmmCase } from "../hmm/schema.ts";
import type { Memo } from "../memo.ts";
import type { Case } from "../registry.ts";

type Described = Pick<Case, "micro" | "phases" | "resolution"> & Pick<HmmCase, "materials">;

export function descriptionOf(document: Described, material = 0): CellDescription {
  if (material === 0) return new CellDescription(document);
  const { plain, micro, phases = [], resolution } = document.materials![material - 1];
  const path = ["materials", material - 1];
  if (plain) {
    // A cell that is porous throughout has the permeability of its phase.
    if (plain.permeability === undefined)
      throw new InputError('Under flow a plain material needs a "permeability".', { path: [...path, "plain"] });
    const uniform = { kind: "pixels" as const, size: [1, 1], data: [0], aperiodic: false };
    return new CellDescription({ micro: uniform, phases: [{ permeability: plain.permeability }], resolution: 2 }, path);
  }
  if (!micro) throw new InputError('A material needs "micro", or "plain".', { path });
  return new CellDescription({ micro, phases, resolution }, path);
}

/** Keeps the offline stages for as long as the materials stay the same. */
export function memoFor(memo: Memo, { micro, phases, materials }: Described): Memo {
  return memo.about(JSON.stringify(["flow", micro, phases, materials]));
}

/** Points scattered over the chosen cells. They depend on the part's shape, and not on its mesh. */
export function sitesIn(mesh: Mesh, isChosen: (cell: number) => boolean, count: number): Site[] {
  const { min, max } = meshBounds(mesh);
  const locator = new Locator(mesh);
  const shares = scatteredPoints(40 * count, 2);
  const sites: Site[] = [];
  for (let at = 0; at < shares.length && sites.length < count; at += 2) {
    const point = min.map((start, axis) => Number((start + shares[at + axis] * (max[axis] - start)).toPrecision(12)));
    const cell = locator.locate(point)?.cell;
    if (cell !== undefined && isChosen(cell)) sites.push(point);
  }
  // A small region is filled up with the centres of its cells.
  const centres = range(countOf(mesh.cells))
    .filter(isChosen)
    .slice(0, count - sites.length);
  return [...sites, ...centres.map((cell) => centreOf(mesh, nodesOf(mesh.cells, cell)))];
}
