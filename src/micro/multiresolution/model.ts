// A batch of points, each with the whole tree of its cells' histories.
import { range, sum } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { SolidLaw } from "../../materials/solid/law.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import { meshOfPixels } from "../clusters/pixel-cell.ts";
import type { PointView, Response, Trial } from "../solid/model.ts";
import { PlainModel } from "../solid/plain-model.ts";
import { CellLaw, type CellState } from "./cell-law.ts";
import { lawOfScale, type LawOptions, type Scale, scaleBeneath } from "./scale.ts";

/** One cell of the tree, in its committed state. */
export interface OpenCell {
  scale: Scale;
  law: CellLaw;
  state: CellState;
}

export function cellBeneath({ scale, law, state }: OpenCell, cluster: number): OpenCell | undefined {
  const own = law.laws[cluster];
  if (!(own instanceof CellLaw)) return undefined;
  const { historyStarts: starts } = law.increment;
  const history = state.history.subarray(starts[cluster], starts[cluster + 1]);
  return { scale: scaleBeneath(scale, cluster)!, law: own, state: own.stateIn(history) };
}

function cellLawsIn(law: SolidLaw): CellLaw[] {
  return law instanceof CellLaw ? [law, ...[...new Set(law.laws)].flatMap(cellLawsIn)] : [];
}

export class MultiresolutionModel extends PlainModel {
  private readonly scale: Scale;
  private readonly finite: boolean;
  private readonly cells: CellLaw[];
  private drawn: ReturnType<typeof meshOfPixels> | undefined;

  constructor(arena: Arena, scale: Scale, count: number, options: LawOptions) {
    super(lawOfScale(arena, scale, options), count);
    this.scale = scale;
    this.finite = options.finite;
    this.cells = cellLawsIn(this.law);
  }

  override trial(trial: Trial, response: Response): void {
    const { cells } = this;
    const { cost } = response;
    const spent = (): number[] => [
      sum(cells.map(({ increment }) => increment.evaluations)),
      sum(cells.map(({ equations }) => equations.solves)),
    ];
    const [before, shortcuts] = [spent(), cost.shortcuts];
    super.trial(trial, response);
    const [assemblies, factorisations] = spent().map((total, k) => total - before[k]);
    cost.assemblies += assemblies;
    cost.factorisations += factorisations;
    if (assemblies > 0) cost.shortcuts = shortcuts;
  }

  /** Nothing if no cell is solved. */
  open(point: number): OpenCell | undefined {
    const { law, scale, committed } = this;
    if (!(law instanceof CellLaw)) return undefined;
    return {
      scale,
      law,
      state: law.stateIn(committed.subarray(point * law.historySize, (point + 1) * law.historySize)),
    };
  }

  view(point: number): PointView {
    const { cell, database } = this.scale;
    const { mesh, pixels } = (this.drawn ??= meshOfPixels(cell));
    const opened = this.open(point);
    const field = (id: string, label: string, valueOf: (I: number) => number): PointView["fields"][number] => {
      const ofClusters = range(database?.materialOf.length ?? 1).map(valueOf);
      return { id, label, values: Float32Array.from(pixels, (pixel) => ofClusters[database?.labels[pixel] ?? 0]) };
    };
    const uniform = this.law.historySize > 0 ? this.committed[point * this.law.historySize] : 0;
    const plastic = field("plastic", "Plastic strain", (I) => opened?.law.plasticStrainOf(opened.state, I) ?? uniform);
    if (!opened) return { mesh, period: cell.period, fields: [plastic] };
    const stresses = solidKinematics(cell.physics, this.finite).labels.map((label, row) => ({
      ...field(
        `stress${label}`,
        `Stress ${this.finite ? "P" : "σ"}${subscript(label)}`,
        (I) => opened.state.stress[I * this.size + row],
      ),
      signed: true,
    }));
    return { mesh, period: cell.period, fields: [plastic, field("cluster", "Cluster", (I) => I + 1), ...stresses] };
  }
}
