// The resonance benchmark of Yim, Sheen and Sim (section 5.3), to be drawn beside a case that poses it.
import type { HmmCase } from "../schema.ts";

/** Macro elements a side. */
export const PRINTED_CELLS = [2, 4, 8, 16, 32];

const PRINTED_L2 = [
  { size: 1.1, errors: [1.6e-2, 5.07e-3, 5.11e-3, 3.56e-3, 2.84e-3] },
  { size: 3.1, errors: [1.41e-2, 3.91e-3, 2.29e-3, 1.38e-3, 1.03e-3] },
  { size: Math.sqrt(1000), errors: [1.34e-2, 3.33e-3, 1.2e-3, 3.57e-4, 2.39e-4] },
];

const bare = (formula: unknown): string => String(formula).replaceAll(" ", "");

function posesBenchmark({ micro, epsilon, sampling, materials, macro }: HmmCase): boolean {
  const { mesh, source, sources, boundary, time } = macro;
  const held = boundary.flatMap(({ on, value, ...rest }) =>
    bare(value) === "0" && Object.values(rest).every((entry) => entry === undefined) ? on : "other",
  );
  return (
    micro.kind === "formula" &&
    bare(micro.a) === "2+cos(2*pi*y1)" &&
    epsilon === 1e-3 &&
    sampling.method.kind === "dirichlet" &&
    mesh.kind === "box" &&
    bare([mesh.size, mesh.origin ?? [0, 0]]) === "1,1,0,0" &&
    bare(source) === "1" &&
    bare(held.toSorted()) === "left,right" &&
    !(sampling.aligned || materials?.length || sources || time)
  );
}

/** The printed L² errors for windows of this size, if the case is the paper's. */
export function printedErrors(document: HmmCase, size: number): number[] | undefined {
  return posesBenchmark(document) ? PRINTED_L2.find((row) => Math.abs(row.size - size) < 1e-3)?.errors : undefined;
}
