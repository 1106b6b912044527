import { counted } from "../../base/text.ts";
import type { McaKeys } from "../../studies/solid/mca/schema.ts";
import { cellChangesOf } from "../../studies/solid/mca/settings.ts";

/** What a compared run changes. */
export function variantName(keys: McaKeys | undefined): string | undefined {
  const { part, scales, rescale } = keys ?? {};
  const words = [
    part !== undefined && (part > 0 ? `${counted(part, "cluster")} in the part` : "Finite elements in the part"),
    scales && counted(scales, "scale"),
    rescale !== undefined && (rescale ? "Rescaled reference" : "Fixed reference"),
    cellChangesOf(keys ?? {}),
  ];
  return words.filter(Boolean).join(", ") || undefined;
}
