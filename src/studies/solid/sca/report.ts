// What the first run of clusters adds to a result.
import { range } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import type { Damage } from "../../../materials/solid/damage.ts";
import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { PathRun } from "../runs.ts";
import type { Calibration, Prepared } from "./offline.ts";
import { scaOf } from "./settings.ts";
import { surveys, type SurveyValues } from "./surveys.ts";

/** A calibration that is further off than this says so. */
const MATCHED = 0.03;

/** `values.sca`. Pictures run by pixel, x fastest; of a 3D cell they show the middle layer. */
export interface ScaValues extends SurveyValues {
  size: number[];
  /** By pixel, its cluster. */
  map: number[];
  /** By cluster. */
  phases: number[];
  fractions: number[];
  /** Row-major, the norm of c_I D_IJ / √(c_I c_J) for λ⁰ = 0 and μ⁰ = ½. */
  interaction: number[];
  /** By run: its clusters in the matrix, or 0 for another model and for a frozen medium. */
  ladder: number[];
  calibration?: Omit<Calibration, "factors"> & Damage;
  /** In the test machine: a field at the end of the path, from the clusters and from a full cell on the same pixels. */
  field?: { label: string; clustered: number[]; full?: number[] };
}

const short = (value: number): number => Number(value.toPrecision(4));

function interactionNorms({ database: { first, second, fractions }, cell }: Prepared): number[] {
  const { size } = cell.physics;
  const count = fractions.length;
  return range(count * count).map((pair) => {
    const [I, J] = [Math.floor(pair / count), pair % count];
    const places = range(size * size).map(
      (k) => (I * size + Math.floor(k / size)) * count * size + J * size + (k % size),
    );
    return short(
      Math.hypot(...places.map((at) => first[at] / 2 + second[at])) * Math.sqrt(fractions[I] / fractions[J]),
    );
  });
}

function fieldOf({ cell }: Prepared, pixels: number[], run: PathRun, reference: PathRun): ScaValues["field"] {
  const own = run.view?.fields[0];
  if (!own) return undefined;
  let solids = 0;
  const cellOf = Array.from(cell.materialOf, (material) => (cell.materials[material].isVoid ? -1 : solids++));
  const pictured = (values: Float32Array): number[] => pixels.map((pixel) => short(values[cellOf[pixel]] ?? -1));
  const other =
    reference.settings.model === "cell" ? reference.view?.fields.find(({ id }) => id === own.id) : undefined;
  return {
    label: own.label,
    clustered: pictured(own.values),
    ...(other?.values.length === solids && { full: pictured(other.values) }),
  };
}

export function report(run: PathRun, reference: PathRun, context: RunContext, runs: readonly PathRun[]): Addition {
  const prepared = run.groups.find((group) => group.prepared)?.prepared as Prepared | undefined;
  if (!prepared || run !== runs.find(({ settings }) => settings.model === "sca")) return {};
  const { cell, database, calibration, damage, reused } = prepared;
  const [nx, ny, nz = 1] = cell.shape;
  const pixels = range(nx * ny).map((pixel) => pixel + nx * ny * (nz >> 1));
  const { found, warnings = [], ...plots } = surveys(prepared, run.settings, context);
  const field = fieldOf(prepared, pixels, run, reference);
  const sca: ScaValues = {
    size: [nx, ny],
    map: pixels.map((pixel) => database.labels[pixel]),
    phases: database.materialOf.map((material) => cell.materials[material].phase),
    fractions: [...database.fractions],
    interaction: interactionNorms(prepared),
    ladder: runs.map(({ settings }) =>
      settings.model === "sca" && scaOf(settings).medium !== "frozen" ? scaOf(settings).clusters : 0,
    ),
    ...found,
    ...(field && { field }),
  };
  if (calibration) {
    const { full, before, after } = calibration;
    const miss = Math.max(Math.abs(after.peak / full.peak - 1), Math.abs(after.toughness / full.toughness - 1));
    sca.calibration = { full, before, after, ...damage.find(Boolean)! };
    if (miss > MATCHED)
      warnings.push(`The calibrated clusters still miss the full cell by ${brief(100 * miss)} %. Take more of them.`);
  }
  return { ...plots, warnings, values: { sca }, measured: { sca: { reused } } };
}
