// Clusters give no sign of their own error. So after a run, each of its cells is tried against the full cell.
import { sum } from "../../../base/arrays.ts";
import { percent } from "../../../base/text.ts";
import { inner } from "../../../linalg/dense.ts";
import { gapToFullCell, type StrainPath } from "../../../micro/multiresolution/check.ts";
import type { Scale } from "../../../micro/multiresolution/scale.ts";
import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { Drive, DriveOrder } from "../kits.ts";
import { runValues } from "../report.ts";
import type { PathRun } from "../runs.ts";
import type { Group } from "../sites.ts";
import { BAND, mcaSettingsOf } from "./settings.ts";

/** Of the run that is checked: the strains of all points, by step. */
const STRAINS = new WeakMap<PathRun, Float64Array[]>();

function solvedScales(scale: Scale | undefined): Scale[] {
  return scale?.database ? [scale, ...scale.finer.flatMap(solvedScales)] : [];
}

function isChecked({ settings, groups }: PathRun): boolean {
  if (settings.model !== "mca" || settings.replayed || !mcaSettingsOf(settings).check) return false;
  return groups.some(({ prepared }) => (prepared as Scale | undefined)?.database);
}

export function recordStrains({ run }: DriveOrder): Drive {
  if (!isChecked(run)) return {};
  const strains: Float64Array[] = [];
  STRAINS.set(run, strains);
  return { onCommit: () => strains.push(run.last!.strain) };
}

/** That of the point below which, in the order of the density of work, half of a material's work is done. */
function typicalPath(run: PathRun, { points, weights }: Group): StrainPath {
  const { size } = run.experiment;
  const { strain, stress } = run.peak!;
  const of = (all: Float64Array, k: number): Float64Array => all.subarray(points[k] * size, (points[k] + 1) * size);
  const densities = points.map((_, k) => Math.abs(inner(of(strain, k), of(stress, k))));
  const order = [...densities.keys()].toSorted((a, b) => densities[a] - densities[b]);
  let left = sum(densities.map((density, k) => density * weights[k])) / 2;
  const typical = order.find((k) => (left -= densities[k] * weights[k]) <= 0) ?? 0;
  return { times: run.steps.map(({ time }) => time), strains: STRAINS.get(run)!.map((all) => of(all, typical)) };
}

const REMEDY = "Take more clusters, or a finer grid: on a coarse one, Fourier sums and finite elements disagree.";

function verdict({ name, cell }: Scale, gap: number | undefined): Addition {
  if (gap === undefined) {
    const doubt = `${name}: its clusters could not be checked against the full cell. Compare with more of them.`;
    const isPorous = cell.materials.some(({ isVoid }) => isVoid);
    return isPorous ? { warnings: [`${doubt} Among pores, a few clusters may be 10 % off.`] } : { notes: [doubt] };
  }
  if (gap > BAND)
    return { warnings: [`${name}: on a typical path, its clusters are ${percent(gap)} off the full cell. ${REMEDY}`] };
  return { notes: [`${name}: on a typical path, its clusters are within ${percent(gap + 1e-3)} of the full cell.`] };
}

/** Of the first run that solves a cell. The others are there to be compared with it. */
export async function checkReport(
  run: PathRun,
  reference: PathRun,
  { progress }: RunContext,
  all: readonly PathRun[],
): Promise<Addition> {
  if (run !== all.find(isChecked) || !run.peak) return {};
  const { finite, tolerance } = run.settings;
  if (reference.settings.model === "cell") {
    const { error = 0 } = runValues(all, 0)[all.indexOf(run)];
    return error > BAND
      ? { warnings: [`The run "${run.label}" is ${percent(error)} off the full cell. ${REMEDY}`] }
      : {};
  }
  const options = { finite, tolerance, selfConsistent: mcaSettingsOf(run.settings).selfConsistent };
  const onWork = (): void => progress({ share: 1, label: "Checking the clusters against the full cell" });
  const verdicts: Addition[] = [];
  for (const group of run.groups) {
    const scales = solvedScales(group.prepared as Scale | undefined);
    for (const scale of scales)
      verdicts.push(verdict(scale, await gapToFullCell(scale, typicalPath(run, group), options, onWork)));
  }
  const gathered = (key: "notes" | "warnings"): string[] => [...new Set(verdicts.flatMap((own) => own[key] ?? []))];
  return { notes: gathered("notes"), warnings: gathered("warnings") };
}
