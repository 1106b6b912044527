import { filled, range } from "../../base/arrays.ts";
import { randomSchema } from "../../case/micro-schema.ts";
import { validate } from "../../case/schema-tools.ts";
import { paintShape } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { periodOf, resolutionOf } from "../../micro/medium/build.ts";
import type { MicroSpec, Phase } from "../../micro/medium/medium.ts";
import { rasterOf } from "../../micro/medium/phase-medium.ts";
import type { Case } from "../../studies/registry.ts";
import { microFor, phaseFor } from "./physics.ts";
import { changeSettings, sweepResolution } from "./study.ts";

/** Larger pictures are resampled, so that the answer still follows the pointer. */
const LIVE_PIXELS = 512;

/** Puts in another microstructure, with a resolution that suits it in every study. */
export function withMaterial(document: Case, micro: MicroSpec, phases: Phase[]): Case {
  const { physics, dimension } = document;
  let next: Case = {
    ...document,
    micro: microFor(physics, micro),
    phases: phases.map((phase) => phaseFor(physics, phase)),
  };
  const large = micro.kind === "pixels" && Math.max(...micro.size) > LIVE_PIXELS && dimension > 1;
  const resolution = large ? LIVE_PIXELS : undefined;
  next = changeSettings(next, "cell", (settings) => ({ ...settings, resolution }));
  next = changeSettings(next, "hmm", (settings) => ({ ...settings, resolution, exact: undefined, compare: undefined }));
  return changeSettings(next, "resonance", (settings) => ({
    ...settings,
    resolution: sweepResolution(next),
    reference: undefined,
    samples: micro.kind === "random" ? settings.samples : 1,
  }));
}

/** A drawing becomes its own pixels; any other change of kind starts from a simple cell. */
export function switchMicroKind(document: Case, kind: MicroSpec["kind"]): Case {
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
  const disc: Shape = { type: "circle", center: filled(Math.max(2, dimension), 0.5), radius: 0.25, phase: 1 };
  const drawing =
    micro.kind === "shapes" ? micro : { kind: "shapes" as const, background: 0, shapes: [disc], aperiodic: false };
  if (kind === "shapes") return withMaterial(document, drawing, phases);
  const size = filled(dimension, dimension === 3 ? 16 : 128);
  const { data } = rasterOf(drawing, periodOf({ ...document, micro: drawing }), size, phases.length);
  return withMaterial(
    document,
    { kind: "pixels", size, data: Array.from(data), period: drawing.period, aperiodic: false },
    phases,
  );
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
  if (micro.kind === "pixels") return { ...document, phases, micro: { ...micro, data: micro.data.map(renumber) } };
  if (micro.kind !== "shapes") return { ...document, phases };
  const shapes = micro.shapes.map((shape) => ({ ...shape, phase: renumber(shape.phase) }));
  return { ...document, phases, micro: { ...micro, background: renumber(micro.background), shapes } };
}

/** Turns a scalar conductivity into a tensor with it on the diagonal, or a tensor back into its first entry. */
export function toggleTensorFormula(document: Case): Case {
  const { micro, dimension } = document;
  if (micro.kind !== "formula") return document;
  const { a = 1 } = micro;
  const axes = range(dimension);
  return {
    ...document,
    micro: { ...micro, a: Array.isArray(a) ? a[0]?.[0] : axes.map((i) => axes.map((j) => (i === j ? a : 0))) },
  };
}

/** The number to show for the resolution: the count along the most finely meshed axis. */
export function shownResolution(document: Case): number | undefined {
  try {
    return Math.max(...resolutionOf(document));
  } catch {
    return undefined;
  }
}
