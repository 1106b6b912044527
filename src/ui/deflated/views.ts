import type { Variant } from "../../studies/solid/schema.ts";
import { deferred } from "../shell/deferred.tsx";
import type { SolidViews } from "../solid/models.ts";

const VARIANTS: Variant["deflated"][] = [
  { clusters: "none" },
  { integrator: "newton" },
  { integrator: "adaptive" },
  { integrator: "constant", steps: 50 },
  { integrator: "constant", steps: 200 },
  { integrator: "standard", steps: 50 },
  { most: 1 },
  { start: "stress" },
  { start: "position" },
];

function nameOf({ deflated }: Variant): string | undefined {
  const { clusters, most, start, integrator, steps, tolerance } = deflated ?? {};
  const words = [
    clusters && (clusters === "none" ? "all elements" : `${clusters} clusters`),
    most && (most === 1 ? "no splitting" : `split to ${most}`),
    start && `clusters by ${start}`,
    integrator && (integrator === "newton" ? "Newton" : `${steps ? `${steps} ` : ""}${integrator} steps`),
    tolerance && `tolerance ${tolerance}`,
  ];
  return words
    .filter(Boolean)
    .join(", ")
    .replace(/^./, (first) => first.toUpperCase());
}

export const deflatedViews: SolidViews = {
  Options: deferred(async () => (await import("./DeflatedFields.tsx")).DeflatedFields),
  Cards: deferred(async () => (await import("./DeflatedCards.tsx")).DeflatedCards),
  nameOf,
  variants({ deflated }) {
    const own: Record<string, unknown> = { integrator: "adaptive", start: "position", most: 1, ...deflated };
    const differs = (keys: Variant["deflated"]): boolean =>
      Object.entries(keys!).some(([key, value]) => own[key] !== value);
    return VARIANTS.filter(differs).map((keys) => ({ deflated: keys }));
  },
};
