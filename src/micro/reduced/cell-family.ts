// The cell problems of a material, all mapped to one reference cell, with the slow variable x as their parameter.
import { product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import type { Arena } from "../../kernels/heap.ts";
import { buildModel } from "../build-model.ts";
import type { MediumSpec } from "../medium/build.ts";
import { slowAxes } from "../medium/grading.ts";
import { type Box, degreeOf, type Medium } from "../medium/medium.ts";
import type { MeshProblem } from "../mesh/mesh-system.ts";
import { isMeshed, meshedCell } from "../mesh/meshed-cell.ts";
import { placesOfLaws, raisedCell } from "../mesh/raised-grid.ts";
import type { LinearMicroModel } from "../model.ts";
import { moduliOver, SimplexModel } from "./simplex-model.ts";

export interface CellSampling {
  /** δ/ε, and the elements along a side of the window if they are not the medium's. */
  size: number;
  elements?: number;
  coupling: "periodic" | "dirichlet";
  simplices: boolean;
}

/** The mesh. The material is taken at its *sites*, whose numbers `lawAt` gives. */
export interface ReferenceCell extends Pick<MeshProblem, "cell" | "rule" | "lawAt"> {
  siteCount: number;
  /** The fast variable at each site, by axis. A cell with a mesh of its own has none: its sites are its phases. */
  places?: Float64Array[];
  /** By modulus, then site; of all sites unless some are named. An `InputError` if the material is not valid at x. */
  moduliAt(x: readonly number[], sites?: Sites): Float64Array[];
}

/** Some of the sites, and their places. */
export interface Sites {
  numbers: readonly number[];
  places?: Float64Array[];
}

export function sitesOf({ places }: ReferenceCell, numbers: readonly number[]): Sites {
  return { numbers, places: places?.map((along) => Float64Array.from(numbers, (site) => along[site])) };
}

/** The inner product's matrix is factored, which limits the unknowns; by dimension. */
const MOST_UNKNOWNS = [300_000, 300_000, 45_000];
const PATH = ["sampling", "model"];

export class CellFamily {
  readonly spec: MediumSpec;
  readonly medium: Medium;
  readonly sampling: CellSampling;
  readonly box: Box;
  /** Whether the cell is solved on a fitted or given mesh. */
  readonly meshed: boolean;
  /** Whether its shapes depend on x. */
  readonly moving: boolean;
  readonly slowAxes: number[];

  constructor(spec: MediumSpec, medium: Medium, sampling: CellSampling) {
    const { size, elements, coupling } = sampling;
    const { micro, phases, dimension } = spec;
    this.spec = spec;
    this.medium = medium;
    this.sampling = sampling;
    this.box = {
      origin: medium.period.map(() => 0),
      size: medium.period.map((length) => length * size),
      cells: medium.resolution.map((count) => elements ?? Math.max(1, Math.round(size * count))),
    };
    this.slowAxes = range(dimension).filter((axis) => medium.dependence[axis].slow);
    this.meshed = isMeshed(medium) && (coupling === "periodic" ? Number.isInteger(size) : size === 1);
    const drawn = micro.kind === "shapes" || micro.kind === "generated";
    this.moving = drawn && slowAxes(micro, dimension, ["micro"]).includes(true);
    if (this.moving && (this.meshed || phases.some((phase) => phase.void))) {
      const cause = this.meshed ? "the mesh is fitted to them" : "the cell has voids";
      const problem = `A reduced basis needs one mesh for all cells, but the shapes move with x and ${cause}.`;
      throw new InputError(`${problem} Grade the phases instead, or solve each window.`, { path: PATH });
    }
  }

  /** About how many there are. */
  get unknowns(): number {
    const { micro, dimension } = this.spec;
    const given = this.meshed && micro.kind === "mesh";
    const cells = product(this.meshed ? this.medium.resolution : this.box.cells);
    return this.medium.physics.components * (given ? micro.nodes.length : cells * degreeOf(micro) ** dimension);
  }

  /** Refuses a cell that is too large for a basis. */
  checkSize(): void {
    const most = MOST_UNKNOWNS[this.spec.dimension - 1];
    if (this.unknowns <= most) return;
    const problem = `The cell has ${grouped(this.unknowns)} unknowns, past the limit of ${grouped(most)} for a reduced basis.`;
    throw new InputError(`${problem} Lower the resolution, or solve each window.`, { path: ["resolution"] });
  }

  /** Plain FE-HMM on the same mesh. */
  fullModel(arena: Arena, tolerance: number): LinearMicroModel {
    const { size, elements, coupling, simplices } = this.sampling;
    if (simplices && !this.meshed) return new SimplexModel(this.medium, this.box, coupling, tolerance);
    const sampling = { size, elements, method: { kind: coupling }, frozen: true, aligned: true };
    return buildModel(arena, this.medium, sampling, 1, tolerance);
  }

  /** `x` is any point at which the material is valid. */
  referenceCell(x: readonly number[]): ReferenceCell {
    const { medium, box, sampling } = this;
    if (this.meshed) return ownMesh(medium, x);
    if (sampling.simplices) {
      const { cell, places } = new SimplexModel(medium, box, sampling.coupling, 0).meshAt(x);
      return { cell, rule: stiffnessRule, lawAt: (_, point) => point, ...sampledAt(medium, places) };
    }
    const { cell, rule, lawAt, grid } = raisedCell(medium, box, { at: x, slope: 0 });
    return { cell, rule, lawAt, ...sampledAt(medium, placesOfLaws(grid!)) };
  }
}

function sampledAt(medium: Medium, places: Float64Array[]): Pick<ReferenceCell, "siteCount" | "places" | "moduliAt"> {
  return {
    siteCount: places[0].length,
    places,
    moduliAt: (x, sites) => moduliOver(medium, sites?.places ?? places, x),
  };
}

function ownMesh(medium: Medium, at: readonly number[]): ReferenceCell {
  const { cell, rule } = meshedCell(medium, at);
  const present = [...new Set(cell.mesh.regions)];
  const siteOf = cell.mesh.regions.map((region) => present.indexOf(region));
  const all = range(present.length);
  return {
    cell,
    rule,
    lawAt: (index) => siteOf[index],
    siteCount: present.length,
    moduliAt(x, sites) {
      const { moduli } = medium.meshable!(x);
      return medium.law.basis.map((_, k) =>
        Float64Array.from(sites?.numbers ?? all, (site) => moduli[present[site]][k]),
      );
    },
  };
}
