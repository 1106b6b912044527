import { macroDegree } from "../../macro/elements.ts";
import { asPulseOnRing } from "../edits/ring.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { macroEquationOf, withoutFreeEnds } from "../edits/time.ts";

/** A macro spacing of this many periods is stable for any periodic medium. */
const SAFE_SPACING = 0.55;

/** A wave keeps its data. Any other problem on a line becomes a pulse on a ring. */
export function asLongWave(given: HmmDocument, modulus: number): HmmDocument {
  const { mesh } = given.macro;
  if (given.dimension !== 1 || mesh.kind !== "box") return given;
  const [[length], [origin] = [0], [period] = [1]] = [mesh.size, mesh.origin, given.micro.period];
  const isWave = macroEquationOf(given) === "wave";
  const document = isWave ? given : asPulseOnRing(given, origin, length, modulus);
  const { macro, compare, epsilon } = document;
  const wanted = isWave ? mesh.cells[0] * macroDegree(macro) : Infinity;
  const cells = Math.max(4, Math.min(wanted, Math.floor(length / (SAFE_SPACING * epsilon * period))));
  return {
    ...document,
    routes: undefined,
    recovery: undefined,
    compare: compare && { ...compare, split: undefined },
    macro: {
      ...macro,
      element: undefined,
      mesh: { ...mesh, cells: [cells] },
      boundary: withoutFreeEnds(macro.boundary),
    },
  };
}
