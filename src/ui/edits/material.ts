import { filled, range } from "../../base/arrays.ts";
import { randomSchema } from "../../case/micro-schema.ts";
import { validate } from "../../case/schema-tools.ts";
import type { FormulaSource } from "../../formula/parse.ts";
import { paintShape } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { type Physics, physicsOf } from "../../materials/laws.ts";
import { periodOf } from "../../micro/medium/build.ts";
import { DEFAULT_POISSON_RATIO, type FormulaSpec, type MicroSpec, type Phase } from "../../micro/medium/medium.ts";
import { isClassical } from "../../micro/methods.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { Case, StudyName } from "../../studies/registry.ts";
import {
  flowResolution,
  shownResolution,
  squareResolution,
  suitableResolution,
  wideWindowResolution,
} from "./cell-size.ts";
import { expanded, isMadeOfShapes, patterned } from "./patterns.ts";
import { microFor, phaseFor } from "./physics.ts";
import { changeSettings, sweepResolution } from "./study.ts";
import { withLiveSweeps } from "./sweep.ts";

export { shownResolution } from "./cell-size.ts";

/** Larger pictures are resampled, so that the answer still follows the pointer. */
const LIVE_PIXELS = 512;

/** Puts in another microstructure, with a resolution that suits it in every study. Other phases drop the units. */
export function withMaterial(document: Case, micro: MicroSpec, phases: Phase[]): Case {
  const { physics, dimension } = document;
  const { units, ...unlabelled } = document;
  let next: Case = {
    ...unlabelled,
    ...(units && phases === document.phases && micro.kind !== "formula" && micro.kind !== "random" && { units }),
    micro: microFor(physics, micro),
    phases: phases.map((phase) => phaseFor(physics, phase)),
  };
  const large = micro.kind === "pixels" && Math.max(...micro.size) > LIVE_PIXELS && dimension > 1;
  const resolutionFor = (study: StudyName): Case["resolution"] =>
    isFlow({ physics })
      ? flowResolution(next)
      : large
        ? LIVE_PIXELS
        : squareResolution(next, suitableResolution(next, study));
  next = changeSettings(next, "cell", (settings) => ({ ...settings, resolution: resolutionFor("cell") }));
  next = changeSettings(next, "hmm", (settings) => ({
    ...settings,
    resolution: isClassical(settings.sampling.method.kind)
      ? resolutionFor("hmm")
      : squareResolution(next, wideWindowResolution(next)),
    exact: undefined,
    compare: undefined,
  }));
  return changeSettings(withLiveSweeps(next), "resonance", (settings) => ({
    ...settings,
    resolution: squareResolution(next, sweepResolution(next)),
    reference: undefined,
    samples: micro.kind === "random" ? settings.samples : 1,
  }));
}

/** A cell of phases becomes its own pixels, and a pattern its own shapes, as they are at x. Otherwise a simple cell starts. */
export function switchMicroKind(document: Case, kind: MicroSpec["kind"], x?: readonly number[]): Case {
  const { micro, dimension } = document;
  if (kind === micro.kind) return document;
  const phases =
    document.phases.length > 1
      ? document.phases
      : [
          { name: "Matrix", a: 1 },
          { name: "Inclusion", a: 10 },
        ];
  if (kind === "formula") {
    const a = dimension === 1 ? "2 + cos(2*pi*y1)" : "(2.1 + sin(2*pi*y1)) * (2.1 + sin(2*pi*y2))";
    return withMaterial(document, { kind, a, aperiodic: false }, document.phases);
  }
  if (kind === "random") {
    return withMaterial(document, validate(randomSchema, { kind, length: 0.5 }), document.phases);
  }
  const using = (material: Pick<Case, "micro" | "phases">): Case => ({
    ...withMaterial(document, material.micro, material.phases),
    units: document.units,
  });
  if (kind === "generated") return using(patterned({ ...document, phases }, dimension === 3 ? "spheres" : "discs"));
  const disc: Shape = { type: "circle", center: filled(Math.max(2, dimension), 0.5), radius: 0.25, phase: 1 };
  const simple = { kind: "shapes" as const, background: 0, shapes: [disc], aperiodic: false };
  if (kind === "shapes") {
    if (micro.kind !== "generated" || !isMadeOfShapes(micro, dimension)) return using({ micro: simple, phases });
    const drawn = using(expanded({ ...document, micro }, kind, x));
    return { ...drawn, resolution: squareResolution(drawn, shownResolution(document)) };
  }
  const phased = micro.kind !== "formula" && micro.kind !== "random";
  return using(expanded(phased ? { ...document, micro } : { ...document, micro: simple, phases }, "pixels", x));
}

/** Adds a shape to a drawing, or paints it into an image. */
export function withShape(document: Case, shape: Shape): Case {
  const { micro } = document;
  if (micro.kind === "shapes") return { ...document, micro: { ...micro, shapes: [...micro.shapes, shape] } };
  if (micro.kind !== "pixels") return document;
  const raster = { size: micro.size, data: Uint8Array.from(micro.data) };
  paintShape(raster, periodOf(document), shape);
  return { ...document, micro: { ...micro, data: Array.from(raster.data) } };
}

export function withNewPhase(document: Case): Case {
  const phase = phaseFor(document.physics, { name: `Phase ${document.phases.length}`, a: 5 });
  return { ...document, phases: [...document.phases, phase] };
}

/** What was of that phase becomes phase 0. */
export function withoutPhase(document: Case, removed: number): Case {
  const { micro } = document;
  const renumber = (phase: number): number => (phase === removed ? 0 : phase > removed ? phase - 1 : phase);
  const phases = document.phases.toSpliced(removed, 1);
  if (micro.kind === "pixels" || micro.kind === "mesh")
    return { ...document, phases, micro: { ...micro, data: micro.data.map(renumber) } };
  if (micro.kind !== "shapes") return { ...document, phases };
  const shapes = micro.shapes.map((shape) => ({ ...shape, phase: renumber(shape.phase) }));
  return { ...document, phases, micro: { ...micro, background: renumber(micro.background), shapes } };
}

/** Turns a scalar conductivity into a tensor with it on the diagonal, or a tensor back into its first entry. */
/** The isotropic stiffness of these formulas, entry by entry. */
function stiffnessFormulas({ E = 1, nu = DEFAULT_POISSON_RATIO }: FormulaSpec, physics: Physics): FormulaSource[][] {
  const { dimension, size, plane } = physics;
  const [young, poisson] = [E, nu].map((source) => (Number(source) >= 0 ? source : `(${source})`));
  const thin = dimension === 2 && plane === "stress";
  const scale = thin ? `${young}/(1-${poisson}^2)` : `${young}/(1+${poisson})/(1-2*${poisson})`;
  return range(size).map((i) =>
    range(size).map((j) => {
      if (Math.max(i, j) >= dimension) return i === j ? `${young}/(2+2*${poisson})` : 0;
      return i !== j ? `${scale}*${poisson}` : thin ? scale : `${scale}*(1-${poisson})`;
    }),
  );
}

export function toggleTensorFormula(document: Case): Case {
  const { micro, dimension } = document;
  if (micro.kind !== "formula") return document;
  if (document.physics === "elasticity") {
    const { C, ...isotropic } = micro;
    const E = micro.E ?? C?.[0]?.[0];
    return {
      ...document,
      micro: C ? { ...isotropic, E } : { ...micro, C: stiffnessFormulas(micro, physicsOf(document)) },
    };
  }
  const { a = 1 } = micro;
  const axes = range(dimension);
  return {
    ...document,
    micro: { ...micro, a: Array.isArray(a) ? a[0]?.[0] : axes.map((i) => axes.map((j) => (i === j ? a : 0))) },
  };
}
