import { brief } from "../base/text.ts";
import { symmetricSpectrum, weightedSum } from "../linalg/dense.ts";
import type { Law, Physics } from "./laws.ts";

/** Reached at about ν = 0.48 in plane strain. */
const LOCKING_RATIO = 25;

/** Of a solid. For an anisotropic one, the like ratio of its stiffest mode to the next; 0 where nothing can lock. */
export function bulkOverShearOf({ kind, dimension }: Physics, law: Law, moduli: Float64Array): number {
  if (kind === "conduction" || dimension === 1) return 0;
  if (law.isotropic) return moduli[0] / moduli[1];
  const { values } = symmetricSpectrum(weightedSum(law.basis, moduli));
  return (2 * values.at(-1)!) / (dimension * values.at(-2)!);
}

/** Linear elements cannot keep their volume and still deform freely, so they stiffen as this ratio grows. */
export function lockingWarning(subject: string, bulkOverShear: number): string | undefined {
  if (!(bulkOverShear > LOCKING_RATIO)) return undefined;
  return (
    `${subject} may lock: the material is nearly incompressible (bulk over shear modulus ${brief(bulkOverShear)}), ` +
    "so the result can be far too stiff. Refine until it stops changing, or lower ν."
  );
}
