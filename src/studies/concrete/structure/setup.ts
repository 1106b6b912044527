// What every thread makes of a structure's case: its specimen, its hexahedra and the cells that they may get.
import { uniformNumbers } from "../../../base/random.ts";
import { particleCell } from "../../../geometry/particles/cell.ts";
import type { Recipe } from "../../../geometry/particles/grading.ts";
import type { ParticleMesh } from "../../../geometry/particles/mesh.ts";
import { Slab } from "../../../geometry/particles/slab.ts";
import { type BrickMesh, brickMesh } from "../../../macro/hexahedra/brick-mesh.ts";
import type { FacetMaterial } from "../../../micro/particles/facet-law.ts";
import { recipeOf } from "../recipe.ts";
import type { ConcreteCase, Section } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import type { Specimen } from "../shared-schema.ts";
import { SMALL_BEAM } from "../specimens.ts";
import { checkGrips, checkPlates, type Gripping, onOutline } from "./grips.ts";

export const SPECIMEN_PATH = ["structure", "specimen"];

export class Setup {
  readonly document: ConcreteCase;
  readonly settings: Section<"structure">;
  readonly material: FacetMaterial;
  readonly recipe: Recipe;
  readonly specimen: Specimen;
  readonly slab: Slab;
  readonly bricks: BrickMesh;
  readonly gripping: Gripping;
  /** How many different cells there are. */
  readonly realizations: number;
  private readonly cells: ParticleMesh[] = [];

  constructor(document: ConcreteCase) {
    const { size } = sectionOf(document, "rve");
    this.document = document;
    this.settings = sectionOf(document, "structure");
    this.material = sectionOf(document, "facet");
    this.recipe = recipeOf(document);
    this.specimen = this.settings.specimen ?? SMALL_BEAM;
    this.slab = new Slab(this.specimen, this.recipe.surface.spacing, SPECIMEN_PATH);
    this.bricks = brickMesh(this.slab, size, SPECIMEN_PATH);
    this.realizations = Math.min(this.settings.realizations, this.bricks.count);
    const path = [...SPECIMEN_PATH, "grips"];
    const travel = checkGrips(this.specimen.grips, this.slab, size / 2, path);
    const grips = this.specimen.grips.map((grip) => (grip.at ? { ...grip, at: onOutline(this.slab, grip.at) } : grip));
    this.gripping = { grips, travel, plateWidth: size, path };
    checkPlates(this.slab, this.bricks, this.gripping);
  }

  /** The cells take turns along each row, from a random start, so that no path of equal ones is laid out for a crack. */
  realizationOf(brick: number): number {
    const [column, row, layer] = this.bricks.places[brick];
    const start = uniformNumbers(this.document.seed, 1 + row + 1024 * layer)();
    return (column + Math.floor(start * this.realizations)) % this.realizations;
  }

  /** It has the sides of a hexahedron, or the energy of a crack would be wrong. */
  cell(realization: number): ParticleMesh {
    const { kind } = sectionOf(this.document, "rve");
    const seed = this.document.seed + realization;
    return (this.cells[realization] ??= particleCell(this.recipe, this.bricks.edges, kind, seed));
  }
}
