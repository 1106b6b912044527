import type { SolidMaterials } from "../../solid/sites.ts";
import { Materials } from "../materials.ts";

/** The materials of a structure's regions, for its nonlinear models. */
export class RegionMaterials extends Materials implements SolidMaterials {
  isPlain(number: number): boolean {
    return this.document.materials?.[number - 1]?.plain !== undefined;
  }
}
