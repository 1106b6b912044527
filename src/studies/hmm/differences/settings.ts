import type { HmmCase } from "../schema.ts";

/** Part of the case format. */
const DEFAULTS = { data: "cubic", p: 19, q: 19, eta: 14, frozen: false } as const;

type Given = NonNullable<HmmCase["macro"]["differences"]>;
export type Settings = Given & Required<Pick<Given, keyof typeof DEFAULTS>>;

export const PATH = ["macro", "differences"];

export function settingsOf({ macro }: Pick<HmmCase, "macro">): Settings {
  const given = Object.entries(macro.differences ?? {}).filter(([, value]) => value !== undefined);
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}
