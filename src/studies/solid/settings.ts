import type { Path } from "../../base/errors.ts";
import type { SolidKeys, Variant } from "./schema.ts";

export const SOLID_DEFAULTS = {
  model: "cell",
  scheme: "monolithic",
  keep: "vectors",
  shareElastic: true,
  extrapolate: true,
  bBar: false,
  averaged: "damage",
  finite: false,
  steps: 10,
  adaptive: false,
  tolerance: 1e-8,
  maxIterations: 10,
} satisfies SolidKeys;

/** They are cheap, and with a tangent that is learned apart they converge only linearly, however short the step. */
const NETWORK_ITERATIONS = 60;

/** Material points times load steps. The strain of each is kept, and the fields of each step. */
export const MAX_RECORDS = 5e6;

/** Those of one run. `keyPath` leads to them in the case. */
export type SolidSettings = SolidKeys &
  Required<Pick<SolidKeys, keyof typeof SOLID_DEFAULTS>> & {
    keyPath: Path;
    /** It repeats the steps of a finished run. */
    replayed?: boolean;
    /** The damage that has acted in those steps, by part of the cell. */
    given?: { times: number[]; damage: number[][] };
  };

function stated<Keys extends object>(keys: Keys): Keys {
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined)) as Keys;
}

/** Of the case's own run, and then of those that it is compared with. */
export function settingsOf(keys: SolidKeys, keyPath: Path): SolidSettings[] {
  const { compare = [] } = keys;
  // Shared elastic answers would hide a part of what the schemes cost.
  const shareElastic = !compare.some(({ scheme, keep }) => scheme ?? keep);
  const own = { ...SOLID_DEFAULTS, shareElastic, ...stated(keys), keyPath };
  const varied = (variant: Variant, k: number): SolidSettings => ({
    ...own,
    ...stated(variant),
    ...(variant.deflated && { deflated: { ...keys.deflated, ...stated(variant.deflated) } }),
    ...(variant.network && { network: { ...keys.network, saved: undefined, ...stated(variant.network) } }),
    ...(variant.mca && { mca: { ...own.mca, ...stated(variant.mca) } }),
    keyPath: [...keyPath, "compare", k],
  });
  return [own, ...compare.map(varied)].map((settings) =>
    settings.model === "network" ? { ...settings, maxIterations: keys.maxIterations ?? NETWORK_ITERATIONS } : settings,
  );
}

/** As against the test machine. */
export function isInPart({ keyPath }: SolidSettings): boolean {
  return keyPath[0] === "macro";
}
