import type { HmmCase } from "../schema.ts";

export function whyNotNonconformingSolver(_document: HmmCase): string | undefined {
  return "This method is not available.";
}

export function whyNotNonconformingModel(_document: HmmCase): string | undefined {
  return "This method is not available.";
}
