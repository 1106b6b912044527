// What the sweep's card offers: the numbers of a case, a first range for each, and the outputs.
import { pathOf } from "../../base/paths.ts";
import { variesWithPosition } from "../../micro/medium/build.ts";
import { METHOD_KEYS } from "../../micro/methods.ts";
import type { Case } from "../../studies/registry.ts";
import { labelOf } from "../../studies/vary/labels.ts";
import { type CaseNumber, grainOf, numbersOf, sweptNumbers } from "../../studies/vary/numbers.ts";
import { outputsIn } from "../../studies/vary/outputs.ts";
import type { Vary } from "../../studies/vary/schema.ts";

export interface NumberChoice {
  path: string;
  label: string;
  group: string;
}

const GROUPS: Record<string, string> = {
  micro: "Microstructure",
  phases: "Materials",
  macro: "Structure",
  probes: "Structure",
  materials: "Structure",
};

/** Numbers that name something, corners of a freehand line, and what only reports on a solution. */
const NOT_OFFERED = /\.(?:phase|background)$|^micro\.shapes\.\d+\.points\.|^(?:cut|exact)\./;

/** Patterns that move like numbers together, each offered if it matches several. */
const TOGETHER = [
  /^(micro\.shapes\.)\d+(\.radius|\.angle)$/,
  /^(micro\.shapes\.\d+\.(?:size|radii)\.|resolution\.|macro\.mesh\.cells\.)\d+()$/,
];

/** The first of these that a case has is the number that its sweep starts with. */
const FAVOURITES = [
  /^micro\.fraction$/,
  /^micro\.shapes\.\*\.radius$/,
  /\.radius$/,
  /^micro\.shapes\..*\*$/,
  /^phases\.1\.(?:a|E)$/,
  /^resolution/,
];

function isOffered(document: Case, { path, value, title }: CaseNumber): boolean {
  if (document.study === "hmm" && path[0] === "sampling" && path[1] === "method") {
    return (METHOD_KEYS[document.sampling.method.kind] as readonly unknown[]).includes(path[2]);
  }
  if (path.at(-1) === "height" || path.at(-1) === "layers") return document.dimension === 3;
  if (path[0] === "at") return variesWithPosition(document);
  if (path[0] === "resolution" && document.study === "cell" && document.micro.kind === "mesh") return false;
  return !NOT_OFFERED.test(path.join(".")) && (value !== undefined || title !== undefined);
}

export function numberChoices(document: Case): NumberChoice[] {
  const numbers = numbersOf(document).filter((number) => isOffered(document, number));
  const patternOf = ({ path }: CaseNumber): string =>
    TOGETHER.reduce((dotted, pattern) => dotted.replace(pattern, "$1*$2"), path.join("."));
  const patterns = numbers.map(patternOf);
  return numbers.flatMap((number, index) => {
    const pattern = patterns[index];
    const leadsSeveral = patterns.indexOf(pattern) === index && patterns.lastIndexOf(pattern) > index;
    return [...(leadsSeveral ? [pattern] : []), number.path.join(".")].map((path) => ({
      path,
      label: labelOf(document, number, pathOf(path)),
      group: GROUPS[number.path[0]] ?? "Solver",
    }));
  });
}

type Range = Pick<Vary, "from" | "to" | "count" | "scale">;

function usualRange({ dimension, micro, study }: Case, numbers: CaseNumber[]): Range & { from: number; to: number } {
  const [{ path, value = 0, schema }] = numbers;
  const key = String(path.findLast((step) => typeof step === "string"));
  const side = Math.min(...(micro.period ?? [1]));
  const isAlone = micro.kind === "shapes" && micro.shapes.length === 1;
  if (key === "fraction") return { from: 0.05, to: Math.max(dimension === 3 ? 0.3 : 0.5, value), count: 10 };
  if (key === "resolution") {
    const finest = dimension === 3 ? 32 : study === "cell" ? 128 : 64;
    return { from: finest / 8, to: finest, count: 7, scale: "log" };
  }
  if (key === "at") return { from: 0, to: 1 };
  if (/^nu\d*$/.test(key)) return { from: 0, to: 0.45, count: 10 };
  if (key === "angle") return schema.maxValue! < 90 ? { from: 10, to: 50, count: 9 } : { from: 0, to: 180, count: 13 };
  if (key === "spread") return { from: 0, to: 90, count: 7 };
  if (key === "seed") return { from: 1, to: 12, count: 12 };
  if (key === "tolerance") return { from: 1e-8, to: 1e-2, count: 7, scale: "log" };
  if (path.includes("phases") && !path.includes("stiffness") && value > 0)
    return { from: value / 100, to: value * 100, count: 13, scale: "log" };
  if (path[0] === "sampling" && key === "size") return { from: 1, to: 3, count: 9 };
  if (path[0] === "macro" && key === "size" && path.length === 3)
    return { from: value / 2, to: 4 * value, count: 7, scale: "log" };
  if (path[1] === "shapes") {
    if (key === "center") return { from: 0, to: side };
    if (isAlone)
      return key === "size"
        ? { from: 0.1 * side, to: 0.9 * side, count: 9 }
        : { from: 0.05 * side, to: 0.45 * side, count: 9 };
    return { from: 0.25 * value, to: 1.25 * value };
  }
  if (value === 0) return schema.isInt ? { from: 1, to: 8 } : { from: 0, to: 1 };
  return { from: Math.min(value / 2, 1.5 * value), to: Math.max(value / 2, 1.5 * value) };
}

/** A range that shows what this number does, within what its schema allows. */
export function firstRange(document: Case, path: string): Range {
  const numbers = sweptNumbers(document, { path });
  const range = usualRange(document, numbers);
  const [{ schema }] = numbers;
  const grain = grainOf(numbers);
  const inward = grain || (range.to - range.from) / 20;
  const allowed = (end: number, direction: number): number => {
    const tidy = (value: number): number => (grain ? grain * Math.round(value / grain) : Number(value.toPrecision(3)));
    const within = tidy(Math.min(schema.maxValue ?? Infinity, Math.max(schema.minValue ?? -Infinity, end)));
    return schema.safeParse(within).success ? within : tidy(within + direction * inward);
  };
  return { ...range, from: allowed(range.from, 1), to: allowed(range.to, -1) };
}

/** Undefined where the study's default serves. */
export function firstOutputs({ study, physics }: Case): string[] | undefined {
  return study === "cell" && physics === "elasticity" ? ["constants.E1"] : undefined;
}

export function firstSweep(document: Case): Vary {
  const paths = numberChoices(document).map(({ path }) => path);
  const path = FAVOURITES.flatMap((favourite) => paths.filter((own) => favourite.test(own)))[0] ?? paths[0];
  const outputs = firstOutputs(document);
  return { path, ...firstRange(document, path), ...(outputs && { outputs }) };
}

/** The outputs worth plotting among a result's values: the constants first, and the tensor's upper triangle. */
export function outputChoices(values: object): string[] {
  const outputs = outputsIn(values).filter((output) => {
    const [first, row, column] = pathOf(output);
    return first === "tensor"
      ? row <= column
      : !["bounds", "accuracy", "convergence", "levels", "finer", "alternatives"].includes(String(first)) &&
          (first !== "sca" || row === "calibration") &&
          !/elements|^fracture\.runs\.\d+\.(?:path|adaptations)/.test(output);
  });
  return outputs.toSorted((a, b) => Number(b.startsWith("constants.")) - Number(a.startsWith("constants.")));
}
