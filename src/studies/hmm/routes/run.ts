import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";

/** The routes' code is fetched only for a case that asks for them. */
export async function compareRoutes(
  materials: Materials,
  solution: MacroSolution,
  context: RunContext,
): Promise<Addition> {
  if (!materials.document.routes) return {};
  const { runRoutes } = await import("./compare.ts");
  return runRoutes(materials, solution, context);
}
