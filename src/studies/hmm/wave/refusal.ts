import type { HmmCase } from "../schema.ts";

export function whyNotWave(_document: HmmCase): string | undefined {
  return "This method is not available.";
}
