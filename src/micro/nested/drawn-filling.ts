// A cell of phases, of which some may be made of finer cells.
import { range } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import type { Grain } from "../../geometry/generators/pattern.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import type { Arena } from "../../kernels/heap.ts";
import { identity, matrixOf } from "../../linalg/dense.ts";
import { inCellAxes, type Turn } from "../../materials/anisotropy.ts";
import { type Physics, physicsOf, tensorsOfModuli } from "../../materials/laws.ts";
import type { Monitor } from "../estimator.ts";
import { periodOf, resolutionOf, squareCounts } from "../medium/build.ts";
import { valuesAt } from "../medium/grading.ts";
import { pixelsAt } from "../medium/lattice.ts";
import type { Phase, PhasedSpec } from "../medium/medium.ts";
import { layoutOf } from "../medium/phase-layout.ts";
import { PhaseMedium } from "../medium/phase-medium.ts";
import { plainGridWarnings } from "../mesh/meshed-cell.ts";
import { Cell, gridOf, within } from "./cell.ts";
import type { Branch, Context, Filling, Points, Site, Variable } from "./filling.ts";
import { MONITOR_STEP, siteOf, unionOf } from "./filling.ts";
import { formulaLevels } from "./formula-filling.ts";
import { phaseCellName, settingsOf } from "./levels.ts";

/** The phase as the drawing needs it. One of finer cells gets a unit tensor, which is replaced before any solve. */
function drawnPhase({ cell, ...phase }: Phase, { kind, size }: Physics): Phase {
  if (!cell || phase.void) return phase;
  const { name, angle } = phase;
  if (size === 1) return { name, a: 1, E: 1 };
  const unit = identity(size);
  return { name, angle, ...(kind === "conduction" ? { a: unit } : { stiffness: { kind: "matrix", C: unit } }) };
}

function cellOfPhase({ cell, name: phaseName }: Phase, index: number, outer: Context): Cell {
  const { micro, phases } = cell!;
  const [name, path]: [string, Path] = [phaseCellName(phaseName, index), ["phases", index, "cell"]];
  const settings = settingsOf(cell!, micro);
  const context = within(outer, settings);
  const { kind: physics, dimension, plane } = context.physics;
  function blaming<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${name}: ${error.reason}`, {
        ...error.place,
        path: [...path, ...(error.place.path ?? [])],
      });
    }
  }
  const { period, counts, filling } = blaming(() => {
    if (micro.kind === "random") throw new InputError("A random field has no period, so it cannot be a finer cell.");
    const { resolution } = settings;
    const sides = periodOf({ micro, dimension });
    const spec = { micro, phases, physics, dimension, plane, resolution };
    const own = micro.kind === "pixels" ? resolutionOf(spec) : squareCounts(sides, resolution);
    // A grid that is too large is refused before it is painted.
    gridOf({ path: [], settings, period: sides, counts: own }, context);
    return {
      period: sides,
      counts: own,
      filling:
        micro.kind === "formula"
          ? formulaLevels(micro, sides, context).filling
          : new DrawnFilling(micro, phases, sides, own, context),
    };
  });
  return new Cell({ name, path, settings, period, counts, blaming }, context, filling);
}

export class DrawnFilling implements Filling {
  readonly needs: Variable[];
  readonly repeats: boolean[];
  readonly pixelated = true;
  readonly hasVoid: boolean;
  readonly warnings: string[];
  readonly branches: Branch[];
  /** Has the geometry, and the moduli of the phases that are given. */
  readonly drawing: PhaseMedium;
  /** Present if some are turned: the grains, and that of each pixel. */
  readonly grains: { list: Grain[]; data: Uint8Array } | undefined;
  private readonly phases: Phase[];
  /** The same geometry, with one more than each phase's number as its conductivity. */
  private readonly labels: PhaseMedium | undefined;

  constructor(spec: PhasedSpec, phases: Phase[], period: number[], counts: number[], context: Context) {
    const { physics, depth } = context;
    const drawn = phases.map((phase) => drawnPhase(phase, physics));
    const drawing = (this.drawing = new PhaseMedium(spec, drawn, physics, period, counts));
    this.phases = phases;
    this.hasVoid = spec.kind === "mesh" || phases.some((phase) => phase.void);
    this.branches = phases.flatMap((own, phase) => {
      if (!own.cell || own.void) return [];
      const shareAt = (at: readonly number[]): number => phaseFractions(drawing.rasterAt(at), phases.length + 1)[phase];
      return [{ cell: cellOfPhase(own, phase, context), phase, shareAt }];
    });
    const cells = this.branches.map(({ cell }) => cell);
    this.needs = unionOf([
      ...drawing.dependence.flatMap(({ slow }, axis): Variable[] => (slow ? [[0, axis]] : [])),
      ...period.map((_, axis): Variable => [depth, axis]),
      ...cells.flatMap((cell) => cell.needs),
    ]);
    this.repeats = period.map(() => cells.every((cell) => cell.anchored));
    this.warnings = [
      ...drawing.warnings,
      ...(depth > 1 && drawing.meshable ? plainGridWarnings(drawing) : []),
      ...cells.flatMap(({ plan, filling }) => filling.warnings.map((warning) => `${plan.name}: ${warning}`)),
    ];
    if (cells.length === 0) return;
    const numbered = phases.map((_, phase) => ({ a: phase + 1 }));
    this.labels = new PhaseMedium(spec, numbered, physicsOf({ ...physics, physics: "conduction" }), period, counts);
    const layout = spec.kind === "generated" ? layoutOf(spec, period, phases.length) : undefined;
    if (!layout?.grains?.some(({ turn }) => turn)) return;
    if (!drawing.raster)
      throw new InputError("Turned grains of finer cells need a pattern that does not vary with x.", {
        path: ["micro"],
      });
    this.grains = { list: layout.grains, data: layout.paint(counts).data };
  }

  write(arena: Arena, points: Points, tensors: Float64Array, monitor?: Monitor): void {
    const { drawing, branches, grains } = this;
    const { period, resolution, law } = drawing;
    const [y, x] = this.placesOf(points);
    tensors.set(tensorsOfModuli(law, drawing.moduliAt(y, x)));
    if (branches.length === 0) return;
    const numbers = this.branchesAt(points);
    const spacing = period.map((length, axis) => length / resolution[axis]);
    const pixels = grains && pixelsAt({ shape: resolution, spacing }, y);
    const frozen = points.variables[0].every(({ length }) => length === 1);
    // By grain, or else by branch: the tensors that hold at all points.
    const steady: Float64Array[] = [];
    for (let point = 0; point < points.count; point++) {
      if (point % MONITOR_STEP === 0) monitor?.(point / points.count);
      if (numbers[point] < 0) continue;
      const branch = branches[numbers[point]];
      const grain = grains?.data[pixels![point]];
      const number = grain ?? numbers[point];
      const tensor = steady[number] ?? this.tensorOf(arena, branch, siteOf(points, point), grain);
      if (frozen && branch.cell.shared) steady[number] = tensor;
      tensors.set(tensor, point * tensor.length);
    }
  }

  /** That of a branch's cell, turned as its phase is and then as a grain is. */
  tensorOf(arena: Arena, { cell, phase }: Branch, site: Site, grain?: number): Float64Array {
    const { physics } = this.drawing;
    const { size } = physics;
    const tensor = cell.tensorAt(arena, site);
    const path = ["phases", phase!, "angle"];
    const angle = valuesAt<Turn | undefined>(this.phases[phase!].angle, site.variables[0], path);
    const turns = [angle, this.grains?.list[grain!]?.turn].filter((turn) => turn !== undefined);
    if (turns.length === 0 || size === 1) return tensor;
    const rows = matrixOf(size, size, (i, j) => tensor[i * size + j]);
    return Float64Array.from(inCellAxes(physics, rows, turns, path).flat());
  }

  branchesAt(points: Points): Int32Array {
    if (!this.labels) return new Int32Array(points.count).fill(-1);
    const byLabel = range(this.phases.length + 1).map((label) =>
      this.branches.findIndex(({ phase }) => phase === label - 1),
    );
    return Int32Array.from(this.labels.moduliAt(...this.placesOf(points))[0], (label) => byLabel[label]);
  }

  siteAt(points: Points, point: number): Site {
    return siteOf(points, point);
  }

  private placesOf({ count, variables }: Points): [y: Float64Array[], x: Float64Array[]] {
    const spread = (values: Float64Array): Float64Array =>
      values.length === count ? values : new Float64Array(count).fill(values[0]);
    return [variables.at(-1)!.map(spread), variables[0].map(spread)];
  }
}
