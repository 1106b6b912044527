// Window tensors interpolated in the slow variable from a few solved windows, and checked against further ones.
import { extent, isWhole, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief, counted, grouped } from "../../base/text.ts";
import { SLOW } from "../../formula/syntax.ts";
import { matrixOf } from "../../linalg/dense.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { distinctValues, Grid, nearestIndex, nodesAmong } from "./chebyshev.ts";
import type { Material } from "./materials.ts";
import { slowDependenceOf, spelled, valuesOver } from "./slow-variables.ts";
import { roughMeans, worstMissed } from "./suspects.ts";

const DEFAULT_WITHIN = 1e-4;
const DEGREES = [4, 8, 16, 32, 64];
/** Windows that check an interpolant in several variables, and windows that are solved at their true place in the period. */
const SCATTERED_CHECKS = 16;
const PLACED_CHECKS = 4;

/** Solves the windows at these points; if `aligned`, each starts at y = 0. */
export type WindowSolver = (points: number[][], aligned: boolean) => Promise<Estimate[]>;

export interface Interpolation {
  /** One per window; absent if interpolation was given up. */
  estimates?: Estimate[];
  /** Windows that were solved on the way. */
  solved: number;
  /** The greatest relative distance from a true window, over those that were checked. */
  error: number;
  note: string;
}

/** Refuses a material whose windows do not depend on x through the slow variable alone. */
export function checkInterpolable({ medium, document: { sampling } }: Material): void {
  const obstacles = [
    medium.random && "each window of a random field sees another part of it",
    medium.dependence.some(({ repeats }) => !repeats) &&
      "the formula is not seen to repeat in y, so each window may see another part of it",
    (!isWhole(sampling.size) || sampling.method.eta !== undefined) &&
      "δ/ε is not a whole number, so a window's tensor swings with its place in the period",
    sampling.method.kind !== "periodic" &&
      !sampling.aligned &&
      "without periodic coupling, a window's tensor swings with its place in the period",
    !sampling.frozen && medium.dependence.some(({ slow }) => slow) && "x is not frozen within the windows",
  ];
  const obstacle = obstacles.find(Boolean);
  if (!obstacle) return;
  throw new InputError(`The windows cannot be interpolated: ${obstacle}. Switch interpolation off.`, {
    path: ["sampling", "interpolate"],
  });
}

/** About how many windows an interpolation solves in place of `count`. */
export function expectedSolves({ document }: Material, count: number): number {
  const { length } = slowDependenceOf(document).variables;
  const checks = [0, 8, SCATTERED_CHECKS, SCATTERED_CHECKS][length] + (document.sampling.aligned ? 0 : PLACED_CHECKS);
  return Math.min(count, 9 ** length + checks);
}

/** The greatest error of an entry, relative to the diagonal entries of its row and column. */
function gapBetween(entries: readonly number[], { tensor }: Estimate): number {
  const diagonal = tensor.map((row, i) => Math.abs(row[i]));
  const floor = 1e-9 * Math.max(...diagonal) || 1;
  const gaps = tensor.flatMap((row, i) =>
    row.map(
      (entry, j) =>
        Math.abs(entries[i * row.length + j] - entry) / Math.max(floor, Math.sqrt(diagonal[i] * diagonal[j])),
    ),
  );
  return Math.max(...gaps);
}

function scattered(count: number, among: number): number[] {
  return [...new Set(range(count).map((k) => Math.floor((((k + 1) * 0.6180339887498949) % 1) * among)))];
}

/** The windows of one material, as functions of its slow variables. */
class SlowWindows {
  readonly name: string;
  /** By window, then variable. */
  readonly places: number[][];
  private readonly centres: number[][];
  private readonly dependence: ReturnType<typeof slowDependenceOf>;
  private readonly values: Float64Array[];
  private readonly distinct: number[][];
  private readonly medium: Material["medium"];
  /** Only for a formula, since phases and shapes keep x apart from y. */
  private readonly means: number[][] | undefined;

  constructor({ document, medium }: Material, centres: number[][]) {
    this.centres = centres;
    this.medium = medium;
    this.dependence = slowDependenceOf(document);
    const { variables } = this.dependence;
    const name = variables.map((variable) => spelled(variable)).join(" and ");
    this.name = name.length > 60 ? `${name.slice(0, 59)}…` : name;
    this.values = variables.map((variable) => valuesOver(variable, centres));
    this.places = centres.map((_, window) => this.values.map((own) => own[window]));
    this.distinct = this.values.map(distinctValues);
    this.means = document.micro.kind === "formula" && variables.length > 0 ? roughMeans(medium, centres) : undefined;
  }

  get finite(): boolean {
    return this.values.every((own) => own.every(Number.isFinite));
  }

  gridOf(degree: number): Grid {
    return new Grid(this.distinct.map((own) => nodesAmong(own, degree)));
  }

  /** A point of space at which the variables have these values. */
  pointAt(place: readonly number[]): number[] {
    if (place.length === 1) return this.centres[nearestIndex(this.values[0], place[0])];
    const axes = this.dependence.variables.map((variable) => SLOW.indexOf(spelled(variable)));
    return this.centres[0].map((own, axis) => place[axes.indexOf(axis)] ?? own);
  }

  /** In one variable, a place in each gap between the nodes, which the next degree can use again. */
  checksOf(degree: number): number[][] {
    if (this.distinct.length !== 1) return scattered(SCATTERED_CHECKS, this.places.length).map((at) => this.places[at]);
    const [distinct] = this.distinct;
    const nodes = nodesAmong(distinct, degree);
    const between = nodesAmong(distinct, 2 * degree).filter((value) => !nodes.includes(value));
    // Where the values crowd together, Chebyshev points miss them.
    const crowded = scattered(PLACED_CHECKS, distinct.length).map((at) => distinct[at]);
    return [...new Set([...between, ...crowded])].filter((value) => !nodes.includes(value)).map((value) => [value]);
  }

  /** The places at which the grid follows the material's rough means worst. */
  suspectsOf(grid: Grid, within: number): number[][] {
    const { medium, means, places } = this;
    const data =
      means &&
      roughMeans(
        medium,
        grid.nodes.map((node) => this.pointAt(node)),
      );
    if (!data) return [];
    return worstMissed(means, (window) => grid.valueAt(data, places[window]), within).map((window) => places[window]);
  }

  /** Whether the grid follows the formulas at every window, so that no narrow feature lies between the checks. */
  resolves(grid: Grid, within: number): boolean {
    const { parts } = this.dependence;
    const points = grid.nodes.map((node) => this.pointAt(node));
    return parts.every((part) => {
      const data = Array.from(valuesOver(part, points), (value) => [value]);
      const wanted = valuesOver(part, this.centres);
      const slack = within * Math.max(...extent(wanted).map(Math.abs));
      return wanted.every((value, window) => Math.abs(grid.valueAt(data, this.places[window])[0] - value) <= slack);
    });
  }
}

/**
 * Raises the degree until the interpolant meets the checks, and gives up once that would take half of the windows. The
 * nodes' windows all start at y = 0; a true window's place in the period moves its tensor by a part of the micro error.
 */
export async function interpolateWindows(
  material: Material,
  centres: number[][],
  solve: WindowSolver,
): Promise<Interpolation> {
  const { aligned, interpolateWithin: within = DEFAULT_WITHIN } = material.document.sampling;
  const slow = new SlowWindows(material, centres);
  const known = new Map<string, Estimate>();
  const unknownOf = (places: number[][]): number[][] => places.filter((place) => !known.has(String(place)));
  const givenUp = (reason: string): Interpolation => ({
    solved: known.size,
    error: 0,
    note: `Interpolation was given up, as ${reason}.`,
  });
  let reason = "there are too few different windows for it to pay";

  for (const degree of slow.finite ? DEGREES : []) {
    const grid = slow.gridOf(degree);
    const regular = slow.places[0].length === 0 ? [] : slow.checksOf(degree);
    if (known.size + unknownOf([...grid.nodes, ...regular]).length > centres.length / 2) break;
    reason = `the tensor is too rough in ${slow.name} for an error of ${brief(within)}`;
    if (!slow.resolves(grid, within)) continue;
    const checks = [
      ...new Map([...regular, ...slow.suspectsOf(grid, within)].map((own) => [String(own), own])).values(),
    ];
    const wanted = unknownOf([...grid.nodes, ...checks]);
    try {
      const points = wanted.map((place) => slow.pointAt(place));
      (await solve(points, true)).forEach((estimate, at) => known.set(String(wanted[at]), estimate));
    } catch (error) {
      // A grid over several axes may reach outside the part, where a formula need not make sense.
      if (!(error instanceof InputError) || slow.places[0].length < 2) throw error;
      return givenUp("the material is not valid at all points of the grid round the part");
    }
    const data = grid.nodes.map((node) => known.get(String(node))!.tensor.flat());
    const gaps = checks.map((place) => gapBetween(grid.valueAt(data, place), known.get(String(place))!));
    const error = Math.max(0, ...gaps);
    if (!(error <= within)) continue;

    const entries = slow.places.map((place) => grid.valueAt(data, place));
    const placed = aligned ? [] : scattered(PLACED_CHECKS, centres.length);
    const truths = await solve(
      placed.map((window) => centres[window]),
      false,
    );
    const placedError = Math.max(0, ...placed.map((window, at) => gapBetween(entries[window], truths[at])));
    const solved = [...known.values(), ...truths];
    const shared = {
      converged: solved.every(({ converged }) => converged),
      warnings: [...new Set(solved.flatMap(({ warnings }) => warnings))],
      iterations: 0,
    };
    const { size } = material.medium.physics;
    const further = checks.length + placed.length;
    const worst = brief(Number(Math.max(error, placedError).toPrecision(2)));
    const note = [
      `${grouped(centres.length)} windows `,
      slow.name
        ? `were interpolated in ${slow.name} from ${counted(grid.nodes.length, "solved one")}`
        : "of a material without x were given the tensor of one",
      further > 0 ? `; ${grouped(further)} further true windows differ by at most ${worst}` : ", which is exact",
      placedError > within ? ", since the micro mesh meets each at another place in the period." : ".",
    ];
    return {
      estimates: entries.map((own) => ({ ...shared, tensor: matrixOf(size, size, (i, j) => own[i * size + j]) })),
      solved: solved.length,
      error: Math.max(error, placedError),
      note: note.join(""),
    };
  }
  return givenUp(slow.finite ? reason : `${slow.name} is not finite everywhere`);
}
