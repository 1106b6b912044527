import type { HmmCase } from "../schema.ts";

export type GivenSettings = NonNullable<HmmCase["macro"]["nonlinear"]>;

const DEFAULTS = {
  method: "newton",
  gravity: false,
  tolerance: 1e-9,
  halving: true,
  fallback: true,
  derivative: "correctors",
  tabulate: false,
  both: false,
  unresolved: false,
} satisfies GivenSettings;

export type Settings = GivenSettings & Required<Pick<GivenSettings, keyof typeof DEFAULTS>>;

/** Unless the case has its own `maxIterations`. */
export const MAX_ITERATIONS = { newton: 40, "fixed-point": 200 };

export function settingsOf({ macro, sampling }: HmmCase): Settings {
  const given = Object.entries(macro.nonlinear ?? {}).filter(([, value]) => value !== undefined);
  return { ...DEFAULTS, tabulate: sampling.interpolate ?? false, ...Object.fromEntries(given) };
}
