// A medium as a problem on a fitted or given mesh.
import { product, range, sum } from "../../base/arrays.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { weightedSum } from "../../linalg/dense.ts";
import type { Composition } from "../../materials/bounds.ts";
import type { Physics } from "../../materials/laws.ts";
import { bulkOverShearOf, lockingWarning } from "../../materials/locking.ts";
import { degreeOf, type Medium } from "../medium/medium.ts";
import { fullRule, meshFractions } from "./cell-mesh.ts";
import { fittedMesh } from "./fitted-mesh.ts";
import { givenMesh } from "./given-mesh.ts";
import { type MeshProblem, meshSeconds } from "./mesh-system.ts";
import type { RaisedGrid } from "./raised-grid.ts";

export interface MeshedCell extends MeshProblem {
  kinematics: Physics;
  /** The phase of each region of the mesh, which differ where the regions are grains. */
  phaseOf: number[];
  /** By phase. On a fitted mesh the first void phase stands for all. */
  fractions: number[];
  composition: Composition;
  /** Present if the mesh is a grid of higher degree. It then has one region, and no fractions. */
  grid?: RaisedGrid;
  /** If the solid has a thermal expansion: the strain of one degree for each of the `laws`. */
  expansions?: () => ArrayLike<number>[];
}

const ON_PIXELS =
  "This is solved on pixels. Fitted triangles are for 2D, and a cell's own mesh serves only where the box is that cell: " +
  "in the cell study, and in periodic windows of whole periods.";

const AT_DEGREE_ONE =
  "This is solved with elements of degree 1. A higher degree serves in the cell study, and in periodic, Dirichlet and " +
  "Neumann windows of a structure.";

/** What to say where a medium is solved on the plain grid, if its case asks for other elements. */
export function plainGridWarnings({ meshable, degree }: Medium): string[] {
  return meshable ? [ON_PIXELS] : degree ? [AT_DEGREE_ONE] : [];
}

/** Whether the medium can be solved on a mesh of its own. Only 2D drawings are fitted. */
export function isMeshed(medium: Medium): boolean {
  const { period } = medium;
  return (
    medium.meshable !== undefined &&
    (period.length === 2 || medium.meshable(period.map(() => 0)).source.kind === "mesh")
  );
}

/** The rough time to mesh and solve it. */
export function meshedSeconds(medium: Medium, at: readonly number[]): number {
  const { source } = medium.meshable!(at);
  const nodes =
    source.kind === "mesh" ? source.nodes.length : 1.15 * product(medium.resolution) * degreeOf(source) ** 2;
  return meshSeconds(medium.physics, nodes) * Math.max(1, degreeOf(source) / 2);
}

export function meshedCell(medium: Medium, at: readonly number[]): MeshedCell {
  const { period, resolution, law, physics } = medium;
  const { source, moduli, expansions, phaseOf = range(moduli.length) } = medium.meshable!(at);
  const voids = moduli.map((own) => own[0] === 0);
  const given = source.kind === "mesh" ? givenMesh(source, period, voids) : undefined;
  const cell = source.kind === "mesh" ? given! : fittedMesh(source, period, resolution, (phase) => voids[phase]);
  // Many small shapes can take a fitted mesh past the limit that its forecast kept to.
  meshSeconds(physics, nodeCountOf(cell.mesh));
  const fractions = given?.fractions ?? meshFractions(cell, voids.length);
  const unmeshed = 1 - sum(fractions) > (given ? 1e-5 : 1e-9) ? 1 - sum(fractions) : 0;
  const parts = [
    ...range(voids.length).map((phase) => ({ share: fractions[phase], own: moduli[phase] })),
    { share: unmeshed, own: moduli[0].map(() => 0) },
  ].filter(({ share }) => share > 0);
  if (!given && unmeshed > 0) {
    const drawn = new Set(
      source.kind === "shapes" ? [source.background, ...source.shapes.map(({ phase }) => phase)] : [],
    );
    fractions[voids.findIndex((isVoid, phase) => isVoid && drawn.has(phase))] = unmeshed;
  }

  const linear = !cellTypeOf(period.length, nodesOf(cell.mesh.cells, 0).length)!.degree;
  const ratios = parts.map(({ own }) => (own[0] > 0 ? bulkOverShearOf(physics, law, own) : 0));
  const locking = linear && lockingWarning("The cell's elements", Math.max(...ratios));
  if (locking) cell.warnings.push(locking);
  return {
    cell,
    kinematics: physics,
    rule: fullRule,
    laws: Float64Array.from(moduli.flatMap((own) => weightedSum(law.basis, own).flat())),
    lawAt: (index) => cell.mesh.regions[index],
    phaseOf,
    expansions: expansions && (() => expansions),
    fractions: range(Math.max(...phaseOf) + 1).map((phase) =>
      sum(fractions.filter((_, region) => phaseOf[region] === phase)),
    ),
    composition: {
      shares: parts.map(({ share }) => share),
      moduli: law.basis.map((_, k) => parts.map(({ own }) => own[k])),
    },
  };
}
