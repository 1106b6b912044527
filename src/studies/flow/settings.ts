// The defaults of a flow, and what it cannot be combined with. It is light, so that the page may ask too.
import { InputError } from "../../base/errors.ts";
import type { FlowSettings } from "../../case/flow-schema.ts";
import type { Case } from "../registry.ts";

/** Part of the case format. */
export const FLOW_DEFAULTS = {
  method: "auto",
  basis: 20,
  finerBasis: 12,
  interpolation: 50,
  training: 200,
  stability: "constant",
  adapt: 0,
} satisfies FlowSettings;

export type Settings = FlowSettings & Required<Pick<FlowSettings, keyof typeof FLOW_DEFAULTS>>;

export function settingsOf({ flow = {} }: Pick<Case, "flow">): Settings {
  return { ...FLOW_DEFAULTS, ...Object.fromEntries(Object.entries(flow).filter(([, value]) => value !== undefined)) };
}

type Refusal = [applies: unknown, dotted: string, reason: string];

function refusalsOfPart(document: Case & { study: "hmm" }): Refusal[] {
  const { macro, sampling, compare = {} } = document;
  const cells = "A flow is sampled by whole periodic cells";
  const compares = Object.values(compare).includes(true);
  const foreign = macro.boundary.findIndex((own) => (own.transfer ?? own.traction ?? own.pressure) !== undefined);
  return [
    [macro.time, "macro.time", "Darcy flow is steady. Leave out the time."],
    [(macro.solver ?? "continuous") !== "continuous", "macro.solver", "Darcy flow is solved by continuous elements."],
    [(sampling.model ?? "direct") !== "direct", "sampling.model", 'A flow chooses its reduced basis by "flow.method".'],
    [sampling.method.kind !== "periodic", "sampling.method", `${cells}; there is no other method.`],
    [sampling.size !== 1, "sampling.size", `${cells}, so the size is 1.`],
    [sampling.interpolate, "sampling.interpolate", 'A flow spares its cells by "flow.method", not by interpolation.'],
    [compares, "compare", 'A flow has no such comparison. See "flow.resolved" and "flow.saturation".'],
    [
      foreign >= 0,
      `macro.boundary.${foreign}`,
      'Under flow a boundary has a pressure "value", an inflow "flux", or is "periodic".',
    ],
    [document.cut, "cut", "A flow has no plot along a line. Use probes."],
    [document.routes, "routes", "The routes to the macro stiffness are compared for conduction and elasticity only."],
    [document.recovery, "recovery", "Patch recovery is for conduction and elasticity only."],
    [document.exact?.oscillating, "exact.oscillating", "The pressure of a flow is not reconstructed in its pores."],
  ];
}

function refusalsOf(document: Case): Refusal[] {
  if (document.study === "resonance" || document.study === "concrete")
    return [[true, "study", "The sampling error is studied for conduction and elasticity only."]];
  const shared: Refusal[] = [
    [document.dimension !== 2, "dimension", "Flow is solved in 2D only."],
    [
      document.convergence,
      "convergence",
      'A flow has "flow.saturation" for its orders, and "vary" for its resolution.',
    ],
  ];
  if (document.study === "hmm") return [...shared, ...refusalsOfPart(document)];
  return [
    ...shared,
    [document.coupling !== "periodic", "coupling", "The cell of a flow is periodic."],
    [document.test, "test", "A load path is for an elastic cell."],
    [document.accuracy, "accuracy", 'A flow has no error bounds. Vary "resolution" to see the error of the mesh.'],
  ];
}

export function checkFlow(document: Case): void {
  const [, dotted, reason] = refusalsOf(document).find(([applies]) => applies) ?? [];
  if (reason)
    throw new InputError(reason, { path: dotted!.split(".").map((key) => (/^\d/.test(key) ? Number(key) : key)) });
}
