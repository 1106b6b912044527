import { range } from "../base/arrays.ts";
import type { FormulaSource } from "../formula/parse.ts";
import { BASE_REGION, centreOf, countOf, type Mesh, nodesOf } from "../geometry/mesh.ts";
import { MacroFormula } from "./macro-formula.ts";

/** Adds regions of the cells at whose centres a formula is not zero. Later ones cover earlier ones, and the mesh's own. */
export function withFormulaRegions(mesh: Mesh, formulas: Record<string, FormulaSource> = {}): Mesh {
  if (Object.keys(formulas).length === 0) return mesh;
  const count = countOf(mesh.cells);
  const regionNames = [...new Set([...(mesh.regionNames ?? [BASE_REGION]), ...Object.keys(formulas)])];
  const regions = mesh.regions?.slice() ?? new Int32Array(count);
  const centres = range(count).flatMap((cell) => centreOf(mesh, nodesOf(mesh.cells, cell)));
  for (const [name, source] of Object.entries(formulas)) {
    const region = regionNames.indexOf(name);
    new MacroFormula(source, mesh.dimension, ["macro", "regions", name]).at(centres).forEach((value, cell) => {
      if (value !== 0) regions[cell] = region;
    });
  }
  return { ...mesh, regions, regionNames };
}
