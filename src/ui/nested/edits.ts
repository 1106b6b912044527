// Changes to the scales of a material.
import { filled } from "../../base/arrays.ts";
import type { Path } from "../../base/errors.ts";
import { valueAt, withValue } from "../../base/paths.ts";
import { mapFormulas } from "../../micro/medium/grading.ts";
import type { FormulaSpec, MicroSpec, Phase } from "../../micro/medium/medium.ts";
import { degreeOf, isFitted } from "../../micro/medium/medium.ts";
import { fastLetters, finerLevelsOf } from "../../micro/nested/levels.ts";
import type { FinerCell, Made } from "../../micro/nested/spec.ts";
import { withAllLevels } from "../../studies/hmm/nested/whole-case.ts";
import type { Case } from "../../studies/registry.ts";
import { microFor, phaseFor } from "../edits/physics.ts";

/** Elements per period of a new level, by dimension. */
const NEW_RESOLUTION = [16, 8, 4];

export const GEOMETRIES = {
  acrossX: "Layers across x",
  acrossY: "Layers across y",
  disc: "Round inclusion",
  checkerboard: "Checkerboard",
  formula: "Formula",
  copy: "Copy of the main drawing",
};

export type Geometry = keyof typeof GEOMETRIES;

/** The factor that a new fast variable brings into a formula: layers, across each axis in turn. */
function layersOf(step: number, dimension: number): string {
  return ` * (1 + 0.8*sin(2*pi*${fastLetters(step)}${1 + ((step - 1) % dimension)}))`;
}

function withLayers(micro: FormulaSpec, dimension: number): FormulaSpec {
  const nested = [...(micro.nested ?? []), { resolution: NEW_RESOLUTION[dimension - 1] }];
  const times = (source: unknown): unknown => {
    if (Array.isArray(source)) return source.map(times);
    if (source === undefined || Number(source) === 0) return source;
    const isProduct = String(source).endsWith(layersOf(Math.max(1, nested.length - 1), dimension));
    return `${isProduct ? source : `(${source})`}${layersOf(nested.length, dimension)}`;
  };
  return ["a", "E", "C"].reduce((own, key) => withValue(own, [key], times(valueAt(own, [key]))), { ...micro, nested });
}

/** Without its finest variable. Where that is more than the factor that it came with, it is held at 0. */
export function withoutFinestVariable(micro: FormulaSpec, dimension: number): FormulaSpec {
  const { nested = [], ...rest } = micro;
  const layers = layersOf(nested.length, dimension);
  const finest = new RegExp(`\\b${fastLetters(nested.length)}[123]\\b`, "gi");
  const plain = mapFormulas(rest, [], (source) => {
    if (nested.length === 0) return source;
    const bare = source.endsWith(layers) ? source.slice(0, -layers.length) : source;
    const enclosed = bare !== source && /^\(.*\)$/.test(bare) && !closesEarly(bare);
    return (enclosed ? bare.slice(1, -1) : bare).replace(finest, "0");
  });
  if (nested.length > 1) return { ...plain, nested: nested.slice(0, -1) };
  if (!isFitted(micro)) return plain;
  return withValue(plain, ["element"], degreeOf(micro) > 1 ? `Q${degreeOf(micro)}` : undefined);
}

/** Whether the first bracket closes before the last character. */
function closesEarly(source: string): boolean {
  let depth = 0;
  return Array.from(source.slice(0, -1)).some((sign) => (depth += Number(sign === "(") - Number(sign === ")")) === 0);
}

function layersAcross(axis: number): MicroSpec {
  return {
    kind: "generated",
    pattern: "laminate",
    fraction: 0.5,
    normal: filled(axis + 1, 0).with(axis, 1),
    aperiodic: false,
  };
}

export function geometryOf({ micro }: Made): Geometry {
  if (micro.kind === "formula") return "formula";
  if (micro.kind === "generated" && micro.pattern === "checkerboard") return "checkerboard";
  if (micro.kind === "generated" && micro.pattern === "laminate") {
    const { length } = micro.normal;
    const normal = micro.normal.concat(filled(3 - length, 0)).join();
    return normal === "1,0,0" ? "acrossX" : normal === "0,1,0" ? "acrossY" : "copy";
  }
  return micro.kind === "shapes" && micro.shapes.length === 1 && micro.shapes[0].type === "circle" ? "disc" : "copy";
}

function plainPhase({ cell: _cell, angle: _angle, ...phase }: Phase): Phase {
  return phase;
}

/** Layers of the phase's own material and of the first other one. */
function laminateOf(document: Case, phases: readonly Phase[], index: number, depth: number): FinerCell {
  const { dimension, physics } = document;
  const other = phases.find((phase, at) => at !== index && !phase.void) ?? phaseFor(physics, { a: 0.1 });
  const pair = [other, phases[index]].map(plainPhase);
  return {
    micro: layersAcross(depth % Math.min(2, dimension)),
    phases: pair,
    resolution: NEW_RESOLUTION[dimension - 1],
  };
}

export function withGeometry(document: Case, path: Path, geometry: Geometry): Case {
  const { dimension, physics } = document;
  const cell = valueAt(document, path) as FinerCell;
  const aperiodic = false;
  const disc = { type: "circle" as const, center: filled(Math.max(2, dimension), 0.5), radius: 0.3, phase: 1 };
  const micros: Record<Geometry, MicroSpec> = {
    acrossX: layersAcross(0),
    acrossY: layersAcross(1),
    disc: { kind: "shapes", background: 0, shapes: [disc], aperiodic },
    checkerboard: { kind: "generated", pattern: "checkerboard", count: 2, aperiodic },
    formula: microFor(physics, { kind: "formula", a: "2 + cos(2*pi*y1)", aperiodic }),
    copy: withValue(document.micro, ["element"], undefined),
  };
  const kept = cell.phases.length > 1 ? cell.phases : [1, 10].map((a) => phaseFor(physics, { a }));
  const phases = geometry === "copy" ? document.phases.map(plainPhase) : kept;
  const least = { disc: 2, copy: 4 }[geometry as string] ?? 0;
  const resolution = Math.max(cell.resolution ?? 0, least * NEW_RESOLUTION[dimension - 1]) || undefined;
  return withValue(document, path, { ...cell, micro: micros[geometry], phases, resolution });
}

/** Gives a phase of the material at `path` a cell of its own, or takes that away. */
export function withPhaseNested(document: Case, path: Path, index: number, nested: boolean): Case {
  const { phases } = valueAt(document, path) as Made;
  const depth = 2 + path.filter((key) => key === "cell").length;
  const cell = nested ? laminateOf(document, phases, index, depth) : undefined;
  const phase = phaseFor(document.physics, withValue(phases[index], ["cell"], cell));
  return withValue(document, [...path, "phases", index], phase);
}

/** A scale below the finest one. The first is put into the `marked` phase of a drawing. */
export function withFinerScale(document: Case, marked: number): Case {
  const cells = finerLevelsOf(document).filter(({ made }) => made);
  const { path = [] } = cells.toSorted((a, b) => b.depth - a.depth)[0] ?? {};
  const { micro, phases } = valueAt(document, path) as Made;
  if (micro.kind === "formula") return withValue(document, [...path, "micro"], withLayers(micro, document.dimension));
  const wanted = phases[path.length === 0 ? marked : 1];
  const index = wanted && !wanted.void ? phases.indexOf(wanted) : phases.findIndex((phase) => !phase.void);
  return index < 0 ? document : withPhaseNested(document, path, index, true);
}

export function isCollocated(document: Case): boolean {
  const first = document.study !== "hmm" || document.sampling.frozen;
  return first && finerLevelsOf(document).every(({ collocated }) => collocated);
}

/** On all levels. A formula's windows then also start at y = 0, so that they share their finer cells. */
export function withCollocation(document: Case, on: boolean): Case {
  const changed = withAllLevels(document, () => ({ collocated: on && undefined }));
  if (changed.study !== "hmm") return changed;
  return { ...changed, sampling: { ...changed.sampling, frozen: on, aligned: on } };
}
