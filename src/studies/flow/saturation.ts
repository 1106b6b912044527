// The macro error against the unknowns, for several values of one setting of the cells. Each curve levels off where that
// setting's error takes over (Abdulle, Budáč and Imboden 2016, §6).
import { range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { strainAt } from "../../fem/kinematics.ts";
import { type Location, Locator } from "../../fem/locate.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { DarcyProblem, DarcySolution } from "../../macro/darcy/problem.ts";
import { macroDegree } from "../../macro/elements.ts";
import { refined } from "../../macro/mesh-spec.ts";
import { longestCountOf } from "../../micro/pores/kinds.ts";
import type { Addition } from "../additions.ts";
import { meshOfCase } from "../hmm/macro-run.ts";
import type { HmmCase } from "../hmm/schema.ts";
import type { Series } from "../result.ts";
import type { Progress, RunContext } from "../study.ts";
import { descriptionOf } from "./materials.ts";
import { PorousPart } from "./medium.ts";
import { UNSOLVED } from "./report.ts";
import { type Settings, settingsOf } from "./settings.ts";

type Varied = NonNullable<Settings["saturation"]>["vary"];

export interface SaturationValues {
  /** Of the part, on each mesh. */
  unknowns: number[];
  /** The last has the case's own value. Errors are relative, in ∇p. */
  curves: { value: number; errors: number[] }[];
  /** Of that curve between its last two meshes, against the unknowns. */
  slope: number;
}

const PATH = ["flow", "saturation"];
const DEFAULT_LEVELS = 3;
const NOUNS: Record<Varied, string> = {
  finerMesh: "elements per finer cell",
  finerBasis: "functions per finer cell",
  mesh: "elements per cell",
  interpolation: "magic points",
  basis: "functions per cell",
};

/** Refuses a setting that plays no part in this case. */
function ownValueOf(document: HmmCase, vary: Varied, { levels }: PorousPart): number {
  const top = [...levels.values()];
  const finer = top.flatMap((level) => level.levels.slice(1));
  const lack = {
    mesh: undefined,
    finerMesh: finer.length === 0 && "finer cell",
    finerBasis: !finer.some(({ reduces }) => reduces) && "finer cell with a reduced basis",
    basis: !top.some(({ reduces }) => reduces) && "reduced basis",
    interpolation: !top.some(({ reduces, family }) => reduces && family.space.porous.length > 0) && "interpolated drag",
  }[vary];
  if (lack)
    throw new InputError(`This material has no ${lack}, so there is nothing to vary.`, { path: [...PATH, "vary"] });
  if (vary !== "mesh" && vary !== "finerMesh") return settingsOf(document)[vary];
  const cell = vary === "mesh" ? descriptionOf(document) : finer[0].family.description;
  if (cell.micro.kind === "mesh")
    throw new InputError("An imported mesh is used as it is.", { path: [...PATH, "vary"] });
  return longestCountOf(cell);
}

function withValue(document: HmmCase, vary: Varied, value: number): HmmCase {
  if (vary === "mesh") return { ...document, resolution: value };
  if (vary !== "finerMesh") return { ...document, flow: { ...document.flow, [vary]: value } };
  const phases = document.phases.map((phase) =>
    phase.cell ? { ...phase, cell: { ...phase.cell, resolution: value } } : phase,
  );
  return { ...document, phases };
}

/** Gives the relative distance in ∇p from the reference, of any solution of the problem. */
function gaugeOf(reference: DarcySolution, { space }: DarcyProblem): (solution: DarcySolution) => number {
  const { points, weights } = reference.problem;
  const locator = new Locator(space.mesh);
  const slopesAt = ({ type, xi, nodes }: Location): { values: CellValues; nodes: Int32Array } => {
    const values = new CellValues(type, { points: [xi], weights: [1] });
    values.moveTo(space.mesh.coordinates, nodes);
    return { values, nodes };
  };
  // Along an arc a few points of the finer mesh lie outside the coarser.
  const samples = range(points.count).flatMap((point) => {
    const location = locator.locate([...points.coordinates.subarray(2 * point, 2 * point + 2)]);
    return location ? [{ point, ...slopesAt(location) }] : [];
  });
  const gradient = new Float64Array(2);
  return ({ pressure }) => {
    let [error, size] = [0, 0];
    for (const { point, values, nodes } of samples) {
      strainAt(
        gradient,
        space.kinematics,
        values,
        0,
        Array.from(nodes, (node) => pressure[node]),
      );
      for (let axis = 0; axis < 2; axis++) {
        error += weights[point] * (gradient[axis] - reference.gradient[2 * point + axis]) ** 2;
        size += weights[point] * reference.gradient[2 * point + axis] ** 2;
      }
    }
    return Math.sqrt(error / (size || 1));
  };
}

export class Saturation {
  private readonly vary: Varied;
  private readonly degree: number;
  private readonly meshes: Mesh[];
  /** One degree higher on the last mesh; at degree 4, one mesh finer. */
  private readonly finest: Mesh;
  private readonly values: number[];
  private readonly others: PorousPart[];
  private readonly own: PorousPart;

  /** How many times the points of the first mesh the case's own cells are asked for. */
  static workOf({ flow }: HmmCase): number {
    return flow?.saturation ? 4 ** (flow.saturation.levels ?? DEFAULT_LEVELS) : 1;
  }

  constructor(document: HmmCase, own: PorousPart, context: RunContext) {
    const { vary, values, levels = DEFAULT_LEVELS } = document.flow!.saturation!;
    const { macro } = document;
    const meshAt = (level: number, element = macro.element): Mesh =>
      meshOfCase({ ...document, macro: { ...macro, element, mesh: refined(macro.mesh, 2 ** level) } });
    const best = ownValueOf(document, vary, own);
    const lesser = new Set(values ?? [0.2, 0.4, 0.6].map((share) => Math.max(2, Math.round(share * best))));
    if (values?.some((value) => value > best)) {
      const problem = `The case's own ${best} ${NOUNS[vary]} give the reference, so no value may be above that.`;
      throw new InputError(problem, { path: [...PATH, "values"] });
    }
    this.vary = vary;
    this.degree = macroDegree(macro);
    this.meshes = range(levels).map((level) => meshAt(level));
    const letter = macro.element?.[0] ?? (this.meshes[0].cells.start[1] === 3 ? "P" : "Q");
    this.finest =
      this.degree < 4 ? meshAt(levels - 1, `${letter}${this.degree + 1}` as typeof macro.element) : meshAt(levels);
    this.values = [...[...lesser].filter((value) => value < best).toSorted((a, b) => a - b), best];
    this.others = this.values
      .slice(0, -1)
      .map(
        (value) =>
          new PorousPart(withValue(document, vary, value), this.meshes[0], context, Saturation.workOf(document) / 3),
      );
    this.own = own;
  }

  /** Besides those of the case's own cells. */
  get seconds(): number {
    return sum(this.others.map((part) => (this.vary === "basis" ? part.onlineSeconds : part.seconds)));
  }

  /** The case's own cells must be prepared. */
  run(progress: (progress: Progress) => void): Addition {
    const { own, values, vary } = this;
    const parts = [...this.others, own];
    const during = (stage: number) => (within: Progress) =>
      progress({ label: `Saturation: ${within.label}`, share: (stage + within.share) / (parts.length + 1) });
    const reference = own.solve(own.problemOn(this.finest), during(0));
    const problems = this.meshes.map((mesh) => own.problemOn(mesh));
    const gauges = problems.map((problem) => gaugeOf(reference, problem));
    const unknowns = problems.map(({ unknowns: count }) => count);
    const curves = parts.map((part, at) => {
      if (part !== own) part.prepare(during(at + 1));
      return {
        value: values[at],
        errors: problems.map((problem, level) => gauges[level](part.solve(problem, during(at + 1)))),
      };
    });
    const best = curves.at(-1)!.errors;
    const slope = Math.log(best.at(-1)! / best.at(-2)!) / Math.log(unknowns.at(-1)! / unknowns.at(-2)!);
    const plot = "saturation";
    const guide = unknowns.map((count) => 0.7 * best.at(-1)! * (count / unknowns.at(-1)!) ** (-this.degree / 2));
    const series: Series[] = [
      ...curves.map(({ value, errors }, group) => ({
        plot,
        name: `${value} ${NOUNS[vary]}`,
        x: unknowns,
        y: errors,
        group,
      })),
      { plot, name: `Slope −${this.degree / 2}`, x: unknowns, y: guide, role: "guide" },
    ];
    const cells = this.others.flatMap((part) => [...part.levels.values()]).flatMap(({ levels }) => levels);
    const converged = cells.every(({ direct }) => direct.converged);
    const title = "Saturation of the macro error";
    return {
      values: { saturation: { unknowns, curves, slope } satisfies SaturationValues },
      plots: [
        { id: plot, title, xLabel: "Unknowns of the part", yLabel: "Relative error in ∇p", logX: true, logY: true },
      ],
      series,
      converged,
      warnings: converged ? [] : [UNSOLVED],
    };
  }
}
