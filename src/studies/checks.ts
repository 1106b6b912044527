import { pathOf, valueAt } from "../base/paths.ts";
import type { Case } from "./registry.ts";
import type { Check } from "./result.ts";

export function checksOf({ checks = [] }: Case, values: object): Check[] {
  return checks.map(({ label, value, expected, tolerance, origin }) => {
    const found = valueAt(values, pathOf(value));
    const computed = typeof found === "number" ? found : null;
    return {
      label,
      computed,
      expected,
      tolerance,
      origin,
      pass: computed !== null && Math.abs(computed - expected) <= tolerance,
    };
  });
}
