// Choosing a generator, and turning what it made into something to draw on.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { GENERATOR_SCHEMAS } from "../../case/micro-schema.ts";
import { validate } from "../../case/schema-tools.ts";
import type { PatternName } from "../../geometry/generators/pattern.ts";
import { periodOf, resolutionOf, squareCounts } from "../../micro/medium/build.ts";
import {
  type GeneratedSpec,
  isFitted,
  isLattice,
  type MicroSpec,
  type Phase,
  type PhasedSpec,
} from "../../micro/medium/medium.ts";
import { byPhase, drawingByPhase, layoutOf } from "../../micro/medium/phase-layout.ts";
import { withUnmeshed } from "../../micro/medium/phase-medium.ts";
import { isAnisotropic } from "../../micro/medium/phase-moduli.ts";
import type { Case } from "../../studies/registry.ts";
import { IMAGE_PIXELS } from "./dimension.ts";
import { phaseFor } from "./physics.ts";

export function isMadeOfShapes({ pattern }: GeneratedSpec, dimension: number): boolean {
  if (pattern === "gyroid" || pattern === "gaussian") return false;
  return dimension === 2 || !["voronoi", "laminate", "ellipsoids"].includes(pattern);
}

/** A pattern as it first appears. */
export function starterPattern(pattern: PatternName, dimension: number): GeneratedSpec {
  const coarser: Partial<Record<PatternName, object>> = {
    discs: { count: 4, gap: 0.2 },
    spheres: { gap: 0.2 },
    fibres: { count: 8, aspect: 4, fraction: 0.08, gap: 0.5 },
    gaussian: { length: 0.15 },
  };
  const keys = dimension === 3 ? coarser[pattern] : pattern === "discs" ? { gap: 0.15 } : undefined;
  return validate(GENERATOR_SCHEMAS[pattern], { kind: "generated", pattern, ...keys });
}

/** The phases, with as many more as the pattern needs. */
export function phasesFor({ physics, phases }: Case, micro: GeneratedSpec): Phase[] {
  const needed = micro.pattern === "voronoi" ? micro.kinds + Number(micro.boundary !== 0) : 2;
  const added = range(needed)
    .slice(phases.length)
    .map((index) => phaseFor(physics, { name: `Phase ${index}`, a: [1, 10][index] ?? index + 1 }));
  return [...phases, ...added];
}

/** Another pattern in the same cell. The holes of a lattice start as void, and are filled again after it. */
export function patterned(document: Case, pattern: PatternName): { micro: GeneratedSpec; phases: Phase[] } {
  const { micro: former, dimension, physics } = document;
  const micro = starterPattern(pattern, dimension);
  const [porous, wasPorous] = [micro, former].map(isLattice);
  if (porous === wasPorous && former.kind !== "mesh" && former.period) micro.period = former.period;
  if ("element" in former && isFitted(former) && dimension === 2 && isMadeOfShapes(micro, 2))
    micro.element = former.element;
  const [first, second, ...rest] = phasesFor(document, micro);
  if (porous === wasPorous) return { micro, phases: [first, second, ...rest] };
  const pair = [{ ...first, void: porous || undefined }, porous ? { ...second, void: undefined } : second];
  return { micro, phases: [...pair.map((phase) => phaseFor(physics, phase)), ...rest] };
}

/** The cell at x as shapes or pixels. Grains that are turned become a phase each. */
export function expanded(
  document: Case & { micro: PhasedSpec },
  kind: "shapes" | "pixels",
  x?: readonly number[],
): { micro: MicroSpec; phases: Phase[] } {
  const { micro, dimension, physics } = document;
  const sides = periodOf(document);
  let layout = layoutOf(micro, sides, document.phases.length, x);
  let { phases } = document;
  if (layout.grains?.some(({ phase, turn }) => turn && isAnisotropic(physics, phases[phase]))) {
    phases = layout.grains.map(({ phase, turn }, grain) => {
      if (!turn) return phases[phase];
      if ([phases[phase].angle ?? 0].flat().some((degrees) => degrees !== 0))
        throw new InputError(`Phase ${phase} has a rotation of its own. Clear it first: its grains are turned anyway.`);
      return { ...phases[phase], name: `Grain ${grain}`, angle: dimension === 3 ? turn : turn[2] };
    });
    layout = { ...layout, grains: undefined };
  }
  const common = { period: sides.every((length) => length === 1) ? undefined : sides, aperiodic: false };
  if (kind === "shapes") {
    const element = "element" in micro ? micro.element : undefined;
    return { micro: { kind, ...drawingByPhase(layout)!, element, ...common }, phases };
  }
  const asMeshed = micro.kind === "generated" && !isFitted(micro);
  const size = asMeshed ? resolutionOf(document) : squareCounts(sides, IMAGE_PIXELS[dimension - 1]);
  const { data } = byPhase(layout, layout.paint(size));
  return {
    micro: { kind, size, data: Array.from(data), ...common },
    phases: data.includes(phases.length) ? withUnmeshed(micro, phases) : phases,
  };
}
