// Readable names for the numbers of a case and of a result.
import { range } from "../../base/arrays.ts";
import type { Path } from "../../base/errors.ts";
import { pathOf, valueAt } from "../../base/paths.ts";
import { subscript } from "../../base/text.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { Case } from "../registry.ts";
import type { CaseNumber } from "./numbers.ts";

const NAMES: Record<string, string> = {
  a: "conductivity",
  E: "Young's modulus",
  G: "shear modulus",
  K: "bulk modulus",
  nu: "Poisson's ratio",
  k: "principal conductivity",
  alpha: "thermal expansion",
  at: "position",
  center: "centre",
  radii: "radius",
  points: "point",
  probes: "probe",
  outline: "corner",
  holes: "hole",
  regions: "region",
  boundary: "condition",
  refine: "refinement",
  cells: "elements",
  dg: "DG",
  energy: "energy norm",
  min: "least value",
  max: "greatest value",
};

const STRENGTHS: Record<string, string> = {
  workAfterPeak: "Work after the peak",
  workOnDamaged: "Work on damaged points",
  failed: "Deleted points",
};

/** Lists whose entries are things, and not the components of a vector. */
const NUMBERED = new Set(["probes", "fractions", "arcs", "a", "C"]);

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

function wordFor(key: string): string {
  return Object.hasOwn(NAMES, key)
    ? NAMES[key]
    : key.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function wordsFor(path: Path): string {
  const words = path.map((key, depth) => {
    if (key === "*") return "(all)";
    if (typeof key === "string") return wordFor(key);
    const isAxis = depth === path.length - 1 && key < 3 && !NUMBERED.has(String(path[depth - 1]));
    return isAxis ? "xyz"[key] : String(key + 1);
  });
  return words.join(" ");
}

function phaseName({ phases }: Case, index: number): string {
  return phases[index]?.name || `phase ${index}`;
}

/** The name of the thing that a list holds at `path`, whose last key may be `*`. */
function thingName(document: Case, path: Path): string {
  const [list, index] = path.slice(-2);
  const kind = wordFor(String(list)).replace(/s$/, "");
  if (typeof index !== "number") return `every ${kind}`;
  const { name, type } = valueAt(document, path) as { name?: string; type?: string };
  return name || (list === "phases" ? `phase ${index}` : `${type ?? kind} ${index + 1}`);
}

/** Such as "Radius of circle 2". `path` may be the pattern that matched the number. */
export function labelOf(document: Case, number: CaseNumber, path = number.path): string {
  const things = range(path.length).filter((depth) => {
    const entry = valueAt(document, number.path.slice(0, depth));
    return typeof number.path[depth - 1] === "number" && typeof entry === "object" && !Array.isArray(entry);
  });
  const rest = path.slice(things.at(-1) ?? 0).filter((key) => key !== "micro" && key !== "macro");
  const isTitled = things.length === 0 && typeof number.path.at(-1) === "string";
  const own = (isTitled && number.title) || capitalised(wordsFor(rest));
  return [own, ...things.toReversed().map((depth) => thingName(document, path.slice(0, depth)))].join(" of ");
}

/** Such as "Young's modulus E₁" for "constants.E1". */
export function outputLabel(document: Case, output: string): string {
  const path = pathOf(output);
  const [first, second, third] = path;
  if (first === "tensor") {
    const { labels } = kinematicsOf(document.physics, document.dimension);
    const indices = subscript(`${labels[second as number]}${labels[third as number]}`);
    if (isFlow(document)) return `Permeability k${indices}`;
    return document.physics === "conduction" ? `Conductivity k${indices}` : `Stiffness C${indices}`;
  }
  if (first === "test" && path.length === 4 && (second === "strain" || second === "stress")) {
    const { labels } = kinematicsOf(document.physics, document.dimension);
    const row = valueAt(document, ["test", "finite"])
      ? `, entry ${Number(path[3]) + 1},`
      : ` ${labels[path[3] as number]}`;
    return `${capitalised(second)}${row} at step ${Number(third) + 1}`;
  }
  if (first === "damage") {
    const isCell = document.study === "cell";
    const name = { peak: isCell ? "Peak stress" : "Peak load", work: isCell ? "Toughness" : "Work", ...STRENGTHS }[
      third as string
    ];
    return `${name ?? third}${second === 0 ? "" : ` of run ${Number(second) + 1}`}`;
  }
  if (first === "fractions") return `Fraction of ${phaseName(document, second as number)}`;
  if (first === "constants") {
    const [, letter, digits] = /^(\D*)(.*)$/.exec(String(second))!;
    if (letter === "k" && isFlow(document)) return `Principal permeability k${subscript(digits)}`;
    if (letter === "angle") return "Principal direction in degrees";
    return `${capitalised(wordFor(letter))} ${letter === "nu" ? "ν" : letter}${subscript(digits)}`;
  }
  return capitalised(wordsFor(path));
}
