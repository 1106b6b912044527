import type { FlowSettings } from "../../case/flow-schema.ts";
import { mapFormulas } from "../../micro/medium/grading.ts";
import type { MicroSpec, Phase } from "../../micro/medium/medium.ts";
import { DRAWN_RATIO, type FinerCell } from "../../micro/nested/spec.ts";
import { type FlowKind, flowKindsOf } from "../../micro/pores/kinds.ts";
import type { Case } from "../../studies/registry.ts";

const GRAINS: FinerCell = {
  micro: {
    kind: "shapes",
    background: 0,
    aperiodic: false,
    shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.3, phase: 1 }],
  },
  phases: [
    { name: "Fluid", a: 1, flow: "fluid" },
    { name: "Grain", a: 10, flow: "solid" },
  ],
  ratio: 1 / DRAWN_RATIO,
  resolution: 16,
};

export function withFlow(document: Case, change: FlowSettings): Case {
  return { ...document, flow: { ...document.flow, ...change } };
}

/** The kinds of the others are written out, since their defaults depend on each other. */
function withPhase(document: Case, index: number, change: Phase): Case {
  const kinds = flowKindsOf(document.phases);
  const phases = document.phases.map((phase, at) => ({ ...phase, flow: kinds[at], ...(at === index && change) }));
  const hasFinerCell = phases.some(({ flow, cell }) => flow === "porous" && cell);
  const next = { ...document, phases };
  return document.flow?.resolved && !hasFinerCell ? withFlow(next, { resolved: undefined }) : next;
}

export function withKind(document: Case, index: number, flow: FlowKind): Case {
  const { permeability = flow === "porous" ? 1e-4 : undefined } = document.phases[index];
  return withPhase(document, index, { flow, permeability, void: undefined });
}

/** Fills a porous phase with grains, or gives it a plain permeability again. */
export function withFinerCell(document: Case, index: number, wanted: boolean): Case {
  const { permeability = 1e-4 } = document.phases[index];
  return withPhase(document, index, { flow: "porous", permeability, cell: wanted ? GRAINS : undefined });
}

/** The cell as it is drawn becomes the inside of a porous block in a larger one. */
export function withLargerScale(document: Case): Case {
  const { micro, phases, resolution } = document;
  const cell = { micro, phases, ratio: 1 / DRAWN_RATIO, resolution: resolution && Math.max(...[resolution].flat()) };
  const block = { type: "rectangle" as const, center: [0.5, 0.5], size: [0.75, 0.5], angle: 0, phase: 1 };
  return {
    ...document,
    micro: { kind: "shapes", background: 0, shapes: [block], aperiodic: false },
    phases: [
      { name: "Fluid", a: 1, flow: "fluid" },
      { name: "Porous", a: 1, flow: "porous", cell },
    ],
    resolution: 16,
    vary: undefined,
  } as Case;
}

/** A formula of the form mean ± amplitude * …, such as 0.5 + 0.125*sin(x1). */
const SWING = /^(\s*[\d.]+\s*[+-]\s*)(\d*\.?\d+)(?=\s*\*)/;

/** That of the first such formula among a drawing's measures. */
export function amplitudeOf(micro: MicroSpec): number | undefined {
  const found: number[] = [];
  if (micro.kind === "shapes")
    mapFormulas(micro, [], (source) => (found.push(Number(SWING.exec(source)?.[2])), source));
  return found.find((amplitude) => amplitude > 0);
}

/** The others keep their ratio to it. */
export function withAmplitude(micro: MicroSpec, amplitude: number): MicroSpec {
  const factor = amplitude / amplitudeOf(micro)!;
  return mapFormulas(micro, [], (source) =>
    source.replace(SWING, (_, mean, own) => `${mean}${Number((factor * own).toFixed(6))}`),
  );
}
