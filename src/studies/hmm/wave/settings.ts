import type { HmmCase } from "../schema.ts";
import type { CompanionName } from "./values.ts";

/** Part of the case format. */
const DEFAULTS = { method: "long-time", order: 2, mass: "consistent", rule: "gauss", moment: "corrector" } as const;

type Given = NonNullable<HmmCase["macro"]["wave"]>;
export type Settings = Given & Required<Pick<Given, keyof typeof DEFAULTS>>;

export function settingsOf({ macro }: Pick<HmmCase, "macro">): Settings {
  const given = Object.entries(macro.wave ?? {}).filter(([, value]) => value !== undefined);
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}

/** The name of the case's own wave. */
export function methodNameOf(document: HmmCase): string {
  const { method } = settingsOf(document);
  const { kind, form } = document.sampling.method;
  if (method === "cubic") return "Cubic coupling";
  const variant = kind !== "wave-kernel" ? "" : form === "flux" ? "Flux-averaging " : "Hyperbolic ";
  return `${variant}FE-HMM${method === "long-time" ? "-L" : ""}`;
}

/** The waves that run beside it. Cubic coupling always has the plain one, which tells whether it blows up. */
export function companionNames(document: HmmCase): CompanionName[] {
  const { method, beside } = settingsOf(document);
  const { arithmetic, harmonic, resolved, homogenized } = document.compare ?? {};
  const plain = method === "cubic" || (method === "long-time" && beside?.plain);
  const wanted: Record<CompanionName, boolean | undefined> = {
    arithmetic,
    harmonic,
    underResolved: beside?.underResolved,
    resolved,
    homogenized,
    boussinesq: beside?.boussinesq,
    plain,
  };
  return (Object.keys(wanted) as CompanionName[]).filter((name) => wanted[name]);
}
