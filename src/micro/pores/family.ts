// One description's cells at all its sites, as images of one reference mesh where that is possible.
import { extent, range, wrap } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { type CellDescription, isDefinite, type Site, type Symmetric } from "./description.ts";
import { type Morph, morphOf } from "./morph.ts";
import { poreMesh } from "./pore-mesh.ts";
import { type PulledBack, pullBack } from "./pull-back.ts";
import { type CellFlow, solveFlow } from "./stokes-solver.ts";
import { METRIC, POINTS, TaylorHood } from "./taylor-hood.ts";

/** Gives the permeability of a description's cell at any site. */
export interface PoreModel {
  tensorAt(site: Site): Symmetric;
}

/** By phase, the model of its finer cell. */
export type FinerModels = readonly (PoreModel | undefined)[];

/** A cell at one site, on the mesh on which it is solved. */
export interface PosedCell extends PulledBack {
  space: TaylorHood;
  site: Site;
  values: number[];
}

/** A map that squeezes an element to less than this share of its area is not used. */
const LEAST_DETERMINANT = 0.05;
/** The share of their range by which the measures of a drawing may leave it, and still be reached by the map. */
const SLACK = 0.1;

const STILL: Morph = { modes: [], amountsFor: () => [] };

export class CellFamily {
  readonly description: CellDescription;
  /** On the cell in the middle of the sites' range. If there is no map, on that of the first site. */
  readonly space: TaylorHood;
  /** Absent if no map reaches all sites; each cell then has a mesh of its own. */
  readonly morph: Morph | undefined;
  private readonly ranges: [number, number][];

  constructor(description: CellDescription, sites: readonly Site[]) {
    const { geometryCount, period } = description;
    const samples = sites.map((site) => description.valuesAt(site));
    this.description = description;
    this.ranges = range(geometryCount).map((formula) => extent(samples.map((values) => values[formula])));
    if (this.ranges.every(([least, greatest]) => least === greatest)) {
      this.space = this.spaceOf(sites[0], samples[0]);
      this.morph = STILL;
      return;
    }
    const drawings = samples.map((values, at) =>
      description.explaining(sites[at], () => description.layoutOf(values).drawing && description.shapesOf(values)),
    );
    const middle = this.ranges.map(([least, greatest]) => (least + greatest) / 2);
    try {
      this.space = this.spaceOf(sites[0], middle);
    } catch (error) {
      // The middle may be no cell that the case has.
      if (!(error instanceof InputError)) throw error;
      this.space = this.spaceOf(sites[0], samples[0]);
      return;
    }
    if (drawings.includes(undefined)) return;
    this.morph = morphOf(
      this.space.cell.mesh,
      period,
      description.shapesOf(middle)!,
      drawings.map((own) => own!),
    );
    if (!samples.every((values) => this.pulledBack(values))) this.morph = undefined;
  }

  private spaceOf(site: Site, values: readonly number[]): TaylorHood {
    const { description } = this;
    return description.explaining(site, () => new TaylorHood(poreMesh(description, values), description.kinds));
  }

  /** Of the map's modes; nothing if it does not reach the cell with these values of the formulas. */
  amountsFor(values: readonly number[]): number[] | undefined {
    const { ranges, morph } = this;
    for (let formula = 0; formula < ranges.length; formula++) {
      const [least, greatest] = ranges[formula];
      if (Math.abs(values[formula] - (least + greatest) / 2) > (0.5 + SLACK) * (greatest - least)) return undefined;
    }
    return morph === STILL ? [] : morph?.amountsFor(this.description.shapesOf(values)!);
  }

  /** By node of the reference mesh. */
  displacementFor(values: readonly number[]): Float64Array | undefined {
    const amounts = this.amountsFor(values);
    if (!amounts) return undefined;
    const displacement = new Float64Array(this.space.cell.mesh.coordinates.length);
    this.morph!.modes.forEach((mode, k) => {
      for (let at = 0; amounts[k] !== 0 && at < mode.length; at++) displacement[at] += amounts[k] * mode[at];
    });
    return displacement;
  }

  private pulledBack(values: readonly number[]): PulledBack | undefined {
    const displacement = this.displacementFor(values);
    const pulled = displacement && pullBack(this.space, displacement);
    return pulled && pulled.least > LEAST_DETERMINANT ? pulled : undefined;
  }

  pose(site: Site): PosedCell {
    const values = this.description.valuesAt(site);
    const pulled = this.pulledBack(values);
    const space = pulled ? this.space : this.spaceOf(site, values);
    return { ...(pulled ?? pullBack(space)), space, site, values };
  }

  /** The site of the finer cell at a place of this one. */
  siteWithin([x1, x2]: Site, y1: number, y2: number): Site {
    const { period } = this.description;
    return [x1, x2, wrap(y1, period[0]), wrap(y2, period[1])];
  }

  /** K = (ε₁/ε₂)² b⁻¹ of a porous phase, at a site within this cell. */
  dragAt(phase: number, within: Site, values: readonly number[], finer: FinerModels): Symmetric {
    const { description } = this;
    const cell = description.finer[phase];
    const tensor = cell ? finer[phase]!.tensorAt(within) : description.permeabilityOf(phase, values);
    if (cell && !isDefinite(tensor)) {
      const where = cell.usesPosition ? ` at x = ${briefPoint(within.slice(0, 2))}` : "";
      const problem = `The pores of this cell are blocked in some direction${where}, so its drag would be infinite.`;
      throw new InputError(`${problem} Open them, or make the phase solid.`, { path: cell.path });
    }
    const [b11, b12, b22] = tensor;
    const scale = 1 / ((b11 * b22 - b12 * b12) * (cell?.ratio ?? 1) ** 2);
    return [scale * b22, -scale * b12, scale * b11];
  }

  /** β = τ K by porous point; with a `stride`, at every so-manyth only. */
  dragOf({ space, site, values, metric, places }: PosedCell, finer: FinerModels, stride = 1): Float64Array {
    const points = space.porous.filter((_, at) => at % stride === 0);
    const drag = new Float64Array(3 * points.length);
    points.forEach((point, at) => {
      const within = this.siteWithin(site, places[2 * point], places[2 * point + 1]);
      const own = this.dragAt(phaseOfPoint(space, point), within, values, finer);
      for (let entry = 0; entry < 3; entry++) drag[3 * at + entry] = metric[METRIC * point + 7] * own[entry];
    });
    return drag;
  }

  /** In full. */
  solve(site: Site, finer: FinerModels): CellFlow {
    const posed = this.pose(site);
    return solveFlow(posed.space, { metric: posed.metric, drag: this.dragOf(posed, finer) });
  }
}

export function phaseOfPoint(space: TaylorHood, point: number): number {
  return space.cell.mesh.regions[Math.floor(point / POINTS)];
}
