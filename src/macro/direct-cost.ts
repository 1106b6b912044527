// What the direct solver needs for a 3D mesh, where its factor grows much faster than the mesh does.
import { product } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped } from "../base/text.ts";
import { patternOfSpace } from "../fem/assembly.ts";
import { kinematicsOf } from "../fem/kinematics.ts";
import { stiffnessRule } from "../fem/quadrature.ts";
import { Space } from "../fem/space.ts";
import { countOf, type Mesh, nodeCountOf, typeOfCell } from "../geometry/mesh.ts";
import { analyse, type SymbolicFactor } from "../linalg/sparse/symbolic.ts";
import type { MeshSpec } from "./mesh-spec.ts";

/** Per multiplication in the factorisation, per entry of the factor in a solve, and per entry of a cell's matrix. */
const FACTOR_SECONDS = 3e-10;
const SOLVE_SECONDS = 3e-9;
const ASSEMBLY_SECONDS = 2e-7;
/** Per entry of a cell's matrix, for each quadrature point beyond a hexahedron's eight. */
const POINT_SECONDS = 6e-9;
/** Per cell or node, for all else that is done with the mesh. */
const CELL_SECONDS = 6e-5;
/** A box's factor has more entries than this many times its nodes and the nodes across its thinnest side. */
const LEAST_BOX_FILL = 8;

function checkMemory(entries: number, unknowns: number, bound: string, dimension = 3): void {
  if (8 * entries <= LIMITS.boxBytes) return;
  const need = `The ${dimension}D mesh has ${grouped(unknowns)} unknowns, for which the direct solver needs ${bound} ${((8 * entries) / 1e9).toFixed(1)} GB`;
  throw new InputError(`${need}, past the limit of ${LIMITS.boxBytes / 1e9} GB. Use larger elements.`, {
    path: ["macro", "mesh"],
  });
}

/** Refuses a box that is plainly too large, before its mesh is made. */
export function checkBoxMemory(spec: MeshSpec, components: number): void {
  if (spec.kind !== "box" || spec.cells.length < 3 || product(spec.cells) > LIMITS.macroCells) return;
  const nodes = product(spec.cells.map((count) => count + 1));
  checkMemory(LEAST_BOX_FILL * nodes * Math.min(...spec.cells) * components ** 2, nodes * components, "over");
}

/** The seconds to set up and factor, and for each solve after that. */
export interface DirectCost {
  factor: number;
  solve: number;
  /** The part of `factor` that another matrix of the same pattern costs again. */
  elimination: number;
}

/** For continuous elements. Refuses a mesh whose factor would not fit. */
export function directCost(mesh: Mesh, components: number): DirectCost {
  // The nodes alone have the same elimination tree as their unknowns, at a ninth of the cost.
  const pattern = patternOfSpace(new Space(mesh, kinematicsOf("conduction", mesh.dimension)));
  return costOfFactor(mesh, analyse(pattern, mesh), components);
}

/** Given the analysis of the nodes' pattern, in which each cell has `blocks` matrices of its own size. */
export function costOfFactor(
  mesh: Mesh,
  { supernodes, valueCount }: SymbolicFactor,
  components: number,
  blocks = 1,
): DirectCost {
  const entries = valueCount * components ** 2;
  checkMemory(entries, nodeCountOf(mesh) * components, "about", mesh.dimension);
  const products = supernodes.reduce((total, { width, rows }) => total + (width * rows.length ** 2) / 2, 0);
  const cellEntries = (blocks * (mesh.cells.nodes.length * components) ** 2) / countOf(mesh.cells);
  const perEntry = ASSEMBLY_SECONDS + POINT_SECONDS * Math.max(0, stiffnessRule(typeOfCell(mesh, 0)).points.length - 8);
  const others = CELL_SECONDS * Math.max(countOf(mesh.cells), nodeCountOf(mesh));
  const elimination = FACTOR_SECONDS * products * components ** 3;
  return {
    elimination,
    factor: elimination + perEntry * cellEntries + others,
    solve: SOLVE_SECONDS * entries,
  };
}
