// The numbers and curves of a pinned result, set beside those of the present one.
import { pathOf } from "../../base/paths.ts";
import { brief, briefPoint } from "../../base/text.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import type { FractureValues } from "../../studies/hmm/fracture/values.ts";
import type { Case } from "../../studies/registry.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { Plot, Result, Series } from "../../studies/result.ts";
import { outputLabel } from "../../studies/vary/labels.ts";
import { outputOf } from "../../studies/vary/outputs.ts";
import { SERIES_COLOURS } from "../colours.ts";
import { fractureValuesOf } from "../fracture/film.ts";
import { outputChoices } from "../vary/choices.ts";
import type { Runs } from "./answer.ts";

/** Counts of work done, the parts of a probe's vector, and a direction that an isotropic tensor does not have. */
const NOT_COMPARED = /^(?:iterations|windows\.|time\.step|mesh\.(?!unknowns)|probes\.\d+\.|constants\.(?:angle|k\d))/;

/** The points of a load curve, which the plot compares. */
const ALONG_PATH =
  /^(?:insertions|surface\.probes|elastic\.sizes\.\d+\.\w*tiffness|test\.(?:strain|stress|time)|solid\.(?:factor|displacement|force))\./;

function nameOfOutput(document: Case, output: string): string {
  const [first, index] = pathOf(output);
  if (first !== "probes" || document.study !== "hmm") return outputLabel(document, output);
  return `${document.physics === "elasticity" ? "|u|" : "u"} at ${briefPoint(document.probes[index as number])}`;
}

/** An entry of a tensor that is this far below its diagonals is the solver's noise. */
function isNoise(values: object, output: string, tolerance: number): boolean {
  const [first, row, column] = pathOf(output) as [string, number, number];
  const { tensor } = values as CellValues;
  if (first !== "tensor" || row === column) return false;
  return Math.abs(tensor[row][column]) < tolerance * Math.sqrt(Math.abs(tensor[row][row] * tensor[column][column]));
}

function sweepNumbers({ curves, estimates }: ResonanceValues): [string, number][] {
  return curves.flatMap(({ name, slope }, method): [string, number][] => {
    const last = estimates
      .filter((own) => own.method === method)
      .reduce((a, b) => (b.R > a.R ? b : a), { R: 0, error: NaN });
    const error: [string, number] = [`${name}: error at R = ${brief(last.R)}`, last.error];
    return slope === undefined ? [error] : [error, [`${name}: slope`, slope]];
  });
}

function fractureNumbers({ runs }: FractureValues): [string, number][] {
  return runs.flatMap(({ peak, dissipated, crackLength, unknowns }, index) =>
    Object.entries({
      "Peak force": peak.force,
      "Displacement at the peak": peak.displacement,
      Dissipated: dissipated,
      "Crack length": crackLength,
      "Unknowns at the peak": peak.unknowns,
      "Unknowns at the end": unknowns,
    }).map(([name, value]): [string, number] => [index ? `${name}, direct run` : name, value]),
  );
}

/** By name: the numbers of the study, and then those of its unit cell. */
export function numbersIn({ study, cell }: Pick<Runs, "study" | "cell">): Map<string, number> {
  const entries = [study.shown, cell.shown].flatMap((shown): [string, number][] => {
    if (!shown) return [];
    const { document, result } = shown;
    if (document.study === "resonance") return sweepNumbers(result.values as ResonanceValues);
    const broken = fractureValuesOf(result);
    if (broken) return fractureNumbers(broken);
    const outputs = outputChoices(result.values).filter(
      (output) => !NOT_COMPARED.test(output) && !ALONG_PATH.test(output),
    );
    return outputs.map((output) => [
      nameOfOutput(document, output),
      isNoise(result.values, output, document.tolerance) ? 0 : outputOf(result.values, output)!,
    ]);
  });
  return new Map(entries);
}

export interface ComparedRow {
  name: string;
  pinned?: number;
  now?: number;
  /** NaN if only one result has the number. */
  change: number;
}

/** Results that agree to this share are the same but for rounding. */
const ROUNDING = 1e-10;

/** What has changed comes first, and what only one result has comes last. Entries that are zero in both say nothing. */
export function comparedRows(former: Map<string, number>, present: Map<string, number>): ComparedRow[] {
  const rows = [...new Set([...present.keys(), ...former.keys()])].map((name) => {
    const [pinned, now] = [former.get(name), present.get(name)];
    const gap = (now ?? NaN) - (pinned ?? NaN);
    return { name, pinned, now, change: Math.abs(gap) <= ROUNDING * Math.abs(pinned!) ? 0 : gap };
  });
  const rank = ({ change }: ComparedRow): number => (change ? 0 : change === 0 ? 1 : 2);
  return rows.filter(({ pinned, now }) => pinned || now).toSorted((a, b) => rank(a) - rank(b));
}

/** The lines of a plot that are results: an envelope stands for its data, and the theory beside data is left out. */
function linesOf({ series }: Result<object>, plot: Plot): Series[] {
  const own = series.filter((line) => line.plot === plot.id && line.role !== "guide" && line.x.length > 0);
  if (plot.id === "fracture-load") return own.filter(({ role }) => role === "curve");
  const enveloped = new Set(own.filter(({ role }) => role === "envelope").map(({ group }) => group));
  const hasData = own.some(({ role = "data" }) => role === "data" || role === "envelope");
  return own
    .filter(({ role, group }) => role === "envelope" || !enveloped.has(group))
    .filter(({ role }) => plot.id === "cut" || !hasData || role !== "curve");
}

/** The first plot that has the same axes in both results, with the pinned lines dashed under the others. */
export function comparedPlot(
  pinned?: Result<object>,
  now?: Result<object>,
): { plot: Plot; series: Series[] } | undefined {
  const twinOf = ({ id, xLabel, yLabel }: Plot): Plot | undefined =>
    pinned?.plots.find((own) => own.id === id && own.xLabel === xLabel && own.yLabel === yLabel);
  const plot = now?.plots.find(twinOf);
  const former = plot && twinOf(plot);
  if (!former) return undefined;
  // The second round of colours is drawn dashed.
  const dashed = linesOf(pinned!, former).map((line) => ({
    ...line,
    name: `Pinned: ${line.name}`,
    group: SERIES_COLOURS.length + ((line.group ?? 0) % SERIES_COLOURS.length),
  }));
  const series = [...dashed, ...linesOf(now!, plot)].map((line): Series => ({
    ...line,
    role: line.role === "envelope" ? "curve" : line.role,
    frames: undefined,
  }));
  return { plot: { ...plot, title: `Pinned curves: ${plot.yLabel}` }, series };
}
