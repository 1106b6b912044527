import {
  facetSpacings,
  fullerRecipe,
  type Recipe,
  sieveRecipe,
  strutSpacings,
} from "../../geometry/particles/grading.ts";
import type { ConcreteCase } from "./schema.ts";
import { isRateExperiment, mixOf } from "./settings.ts";

/** The sizes come from the case's mix, and the gap and surface nodes from the model of its experiment. */
export function recipeOf(document: ConcreteCase): Recipe {
  const { cement, waterCement, aggregateCement, air, aggregateDensity, d0, da, fuller, sieves } = mixOf(document);
  const sizes = sieves
    ? sieveRecipe({ cement, aggregateToCement: aggregateCement, aggregateDensity, sieves })
    : fullerRecipe({ cement, waterToCement: waterCement, air, smallest: d0, largest: da, exponent: fuller });
  if (document.experiment === "mix") return sizes;
  return { ...sizes, ...(isRateExperiment(document) ? strutSpacings(sizes.smallest) : facetSpacings(sizes.smallest)) };
}
