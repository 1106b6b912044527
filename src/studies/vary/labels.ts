// Readable names for the numbers of a case and of a result.
import type { Path } from "../../base/errors.ts";
import { pathOf, valueAt } from "../../base/paths.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import type { Case } from "../registry.ts";
import type { CaseNumber } from "./numbers.ts";

const NAMES: Record<string, string> = {
  a: "conductivity",
  E: "Young's modulus",
  G: "shear modulus",
  K: "bulk modulus",
  nu: "Poisson's ratio",
  k: "principal conductivity",
  at: "position",
  center: "centre",
  radii: "radius",
  points: "point",
  probes: "probe",
  outline: "corner",
  holes: "hole",
  regions: "region",
  boundary: "condition",
  cells: "elements",
  energy: "energy norm",
  min: "least value",
  max: "greatest value",
};

/** Lists whose entries are things, and not the components of a vector. */
const NUMBERED = new Set(["probes", "fractions", "phases", "layers", "shapes"]);

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const subscript = (digits: string): string => digits.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);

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

/** Such as "Radius of circle 2". `path` may be the pattern that matched the number. */
export function labelOf(document: Case, number: CaseNumber, path = number.path): string {
  const depth = path[0] === "phases" ? 2 : path[0] === "micro" && path[1] === "shapes" ? 3 : 0;
  if (depth === 0) {
    const titled =
      typeof path.at(-1) === "string" && path.at(-1) !== "*" && !path.some((key) => typeof key === "number");
    const rest = path[0] === "micro" || path[0] === "macro" ? path.slice(1) : path;
    return (titled && number.title) || capitalised(wordsFor(rest));
  }
  const index = path[depth - 1];
  const kind = depth === 2 ? "phase" : "shape";
  const owner =
    typeof index !== "number"
      ? `every ${kind}`
      : depth === 2
        ? phaseName(document, index)
        : `${valueAt(document, [...path.slice(0, 3), "type"]) ?? kind} ${index + 1}`;
  return `${capitalised(wordsFor(path.slice(depth)))} of ${owner}`;
}

/** Such as "Young's modulus E₁" for "constants.E1". */
export function outputLabel(document: Case, output: string): string {
  const path = pathOf(output);
  const [first, second, third] = path;
  if (first === "tensor") {
    const { labels } = kinematicsOf(document.physics, document.dimension);
    const indices = subscript(`${labels[second as number]}${labels[third as number]}`);
    return document.physics === "conduction" ? `Conductivity k${indices}` : `Stiffness C${indices}`;
  }
  if (first === "fractions") return `Fraction of ${phaseName(document, second as number)}`;
  if (first === "constants") {
    const [, letter, digits] = /^(\D*)(.*)$/.exec(String(second))!;
    if (letter === "angle") return "Principal direction in degrees";
    return `${capitalised(wordFor(letter))} ${letter === "nu" ? "ν" : letter}${subscript(digits)}`;
  }
  return capitalised(wordsFor(path));
}
