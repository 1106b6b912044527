import type { SolidKeys } from "../schema.ts";
import type { DeflatedKeys } from "./schema.ts";

const DEFAULTS = {
  clusters: 50,
  start: "position",
  splitFactor: 1,
  most: 1,
  added: 4,
  paced: true,
  seed: 1,
  stabilisation: 0.003,
  boundary: "periodic",
  integrator: "adaptive",
  tolerance: 3e-4,
  first: 0.002,
  solver: "direct",
} as const;

/** For the constant steps of an implicit-explicit scheme, for which those of Newton's method are far too long. */
export const EXPLICIT_STEPS = 200;

export type DeflatedSettings = Required<Omit<DeflatedKeys, "steps">> & Pick<DeflatedKeys, "steps">;

export function deflatedSettings({ deflated = {} }: Pick<SolidKeys, "deflated">): DeflatedSettings {
  return { ...DEFAULTS, ...Object.fromEntries(Object.entries(deflated).filter(([, value]) => value !== undefined)) };
}

/** For each leg; nothing if they are the case's, or are chosen on the way. */
export function constantSteps({ integrator, steps }: DeflatedSettings): number | undefined {
  return integrator === "adaptive" ? undefined : integrator === "newton" ? steps : (steps ?? EXPLICIT_STEPS);
}

export function deflatedLabel(settings: DeflatedSettings): string {
  const { clusters, most, start, integrator } = settings;
  const kind = start === "stress" ? "informed clusters" : "clusters";
  const space = clusters === "none" ? "All elements" : `${clusters}${most > clusters ? ` to ${most}` : ""} ${kind}`;
  const steps = constantSteps(settings);
  const time = {
    adaptive: "adaptive",
    constant: `${steps} constant steps`,
    standard: `${steps} standard steps`,
    newton: "Newton",
  };
  return `${space}, ${time[integrator]}`;
}
