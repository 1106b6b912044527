import { brief } from "../base/text.ts";

/** Reached at about ν = 0.48 in plane strain. */
const LOCKING_RATIO = 25;

/** Linear elements cannot keep their volume and still deform freely, so they stiffen as this ratio grows. */
export function lockingWarning(subject: string, bulkOverShear: number): string | undefined {
  if (!(bulkOverShear > LOCKING_RATIO)) return undefined;
  return (
    `${subject} may lock: the material is nearly incompressible (bulk over shear modulus ${brief(bulkOverShear)}), ` +
    "so the result can be far too stiff. Refine until it stops changing, or lower ν."
  );
}
