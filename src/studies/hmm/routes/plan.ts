// Which elements the routes are compared on, and what that will cost. It rests on forecasts, so every machine plans alike.
import { product, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, grouped } from "../../../base/text.ts";
import type { Kinematics } from "../../../fem/kinematics.ts";
import { nodesOfWindow } from "../../../micro/constrained/window-problem.ts";
import type { MacroRun } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { type GaussPoint, gaussPointsOf } from "./gauss-points.ts";

/** Unless told otherwise, the whole structure is compared if it takes no longer, and else a sample. */
const AFFORDABLE_SECONDS = 3;
const SAMPLE_SIZE = 4;
const MAX_POINTS = 400_000;
/** Each of the routes holds a factor of this size for a moment. */
const MAX_FACTOR_BYTES = 1e9;
/** Per entry of a macro point's matrix, to form it three times and solve with it. */
const MACRO_SECONDS = 1e-6;

/** One window, with the points that it stands for. Those in one list have the same ∇N_I, and so the same T. */
export interface WindowTask {
  material: number;
  alike: GaussPoint[][];
  seconds: number;
}

export interface RoutePlan {
  cells: number[];
  whole: boolean;
  tasks: WindowTask[];
  seconds: number;
}

/** The seconds to assemble and factor a window's system, and to solve for one column. Refuses one that is too large. */
export function directWindowCost(
  { dimension, components: m }: Kinematics,
  nodes: number,
): { factor: number; column: number } {
  const entries = m * m * nodes * (dimension === 3 ? 30 * Math.cbrt(nodes) : 4.5 * Math.log2(nodes));
  if (8 * entries > MAX_FACTOR_BYTES) {
    throw new InputError(
      `A window of ${grouped(nodes * m)} unknowns needs about ${brief((8 * entries) / 1e9)} GB to be factored with its ` +
        `multipliers, past the limit of ${MAX_FACTOR_BYTES / 1e9} GB. Lower the resolution.`,
    );
  }
  const products = m ** 3 * (dimension === 3 ? 5e-9 * nodes ** 2 : 3e-9 * nodes ** 1.5);
  return { factor: 1e-3 + 5e-6 * dimension * m * nodes + products, column: 6e-9 * entries };
}

function keyOfSlopes({ slopes }: GaussPoint): string {
  const entries = slopes.flat();
  const steepest = Math.max(...entries.map(Math.abs));
  return `${steepest.toPrecision(12)} ${entries.map((slope) => Math.round((1e12 * slope) / steepest))}`;
}

/** So many of the candidates, spread by the golden ratio so that they do not line up on a grid. */
function scattered(candidates: readonly number[], count: number): number[] {
  const chosen = new Set<number>();
  for (let step = 0; chosen.size < Math.min(count, candidates.length); step++)
    chosen.add(candidates[Math.floor(((0.45 + step * 0.6180339887498949) % 1) * candidates.length)]);
  return [...chosen].toSorted((a, b) => a - b);
}

export class RoutePlanner {
  private readonly materials: Materials;
  private readonly run: MacroRun;
  private readonly materialOf: Int32Array;
  private readonly costs = new Map<number, { window: number; column: number }>();

  constructor(materials: Materials, run: MacroRun) {
    this.materials = materials;
    this.run = run;
    this.materialOf = materials.ofCells(run.space.mesh);
  }

  /** Nothing if no element has a window. */
  plan(elements: number | "all" | undefined): RoutePlan | undefined {
    const cells = range(this.materialOf.length);
    const candidates = cells.filter((cell) => this.materials.get(this.materialOf[cell]).model);
    if (candidates.length === 0) return undefined;
    const { count } = this.run.points;
    const asked = elements === "all" ? count : Math.min(count, ((elements ?? 0) * count) / cells.length);
    if (asked > MAX_POINTS)
      throw new InputError(`They can be compared at up to ${grouped(MAX_POINTS)} Gauss points. Take a smaller sample.`);
    if (elements === "all" || (elements ?? 0) >= candidates.length) return this.planFor(cells);
    if (elements !== undefined) return this.planFor(scattered(candidates, elements));
    const whole = this.macroSeconds() < AFFORDABLE_SECONDS ? this.planFor(cells) : undefined;
    if (whole && whole.seconds <= AFFORDABLE_SECONDS) return whole;
    const sample = this.planFor(scattered(candidates, SAMPLE_SIZE));
    return sample.seconds <= AFFORDABLE_SECONDS ? sample : this.planFor(scattered(candidates, 1));
  }

  private macroSeconds(): number {
    const { space, points, cost } = this.run;
    const unknowns = (space.mesh.cells.nodes.length * space.kinematics.components) / this.materialOf.length;
    return MACRO_SECONDS * points.count * unknowns ** 2 + 3 * (cost?.factor ?? 0);
  }

  private planFor(cells: number[]): RoutePlan {
    const { materials, materialOf } = this;
    const { reuse } = materials.document.sampling;
    const windows = new Map<string, Map<string, GaussPoint[]>>();
    for (const point of gaussPointsOf(this.run.space.mesh, new Set(cells))) {
      const material = materialOf[point.cell];
      if (!materials.get(material).model) continue;
      const key = reuse ? `${material} ${materials.keyAt(material, point.at)}` : String(point.index);
      if (!windows.has(key)) windows.set(key, new Map());
      const [bySlopes, slopes] = [windows.get(key)!, keyOfSlopes(point)];
      if (!bySlopes.has(slopes)) bySlopes.set(slopes, []);
      bySlopes.get(slopes)!.push(point);
    }
    const tasks = Array.from(windows.values(), (bySlopes) => this.taskFor([...bySlopes.values()]));
    const whole = cells.length === materialOf.length;
    return {
      cells,
      whole,
      tasks,
      seconds: sum(tasks.map(({ seconds }) => seconds)) + (whole ? this.macroSeconds() : 0),
    };
  }

  private taskFor(alike: GaussPoint[][]): WindowTask {
    const [[{ cell, at }]] = alike;
    const material = this.materialOf[cell];
    const { kinematics } = this.run.space;
    if (!this.costs.has(material)) {
      const model = this.materials.get(material).model!;
      const { seconds, elements } = model.forecast(at);
      // Only the window itself knows its nodes, but one that is plainly too large need not be solved for that.
      if (elements.length > 1) directWindowCost(kinematics, product(elements));
      const open = model.open(at);
      const { factor, column } = directWindowCost(kinematics, nodesOfWindow(open));
      // A window on a mesh is assembled by the same loop in all three routes.
      const assembly = ("problem" in open ? 3 : 1) * seconds;
      this.costs.set(material, { window: assembly + 2 * (factor + kinematics.size * column), column });
    }
    const { window, column } = this.costs.get(material)!;
    const columns = kinematics.components * sum(alike.map(([point]) => point.slopes.length));
    return { material, alike, seconds: window + columns * column };
  }
}
