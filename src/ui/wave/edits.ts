import type { Bounds, Point } from "../../geometry/polygon.ts";
import { macroDegree } from "../../macro/elements.ts";
import { degreeOf } from "../../micro/medium/medium.ts";
import type { Settings } from "../../studies/hmm/wave/settings.ts";
import { asPulseOnRing } from "../edits/ring.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { macroEquationOf, withMacroEquation } from "../edits/time.ts";

/** Cubic elements of a line that is new to waves, and of a period of its formula. */
const CUBICS = { macro: 64, micro: 16, kernel: 10 };

export type MicroProblem = "elliptic" | "flux" | "hyperbolic";

/** A long run adds up the error of a window's speed, so a smooth formula on a line takes cubic micro elements. */
function withCubicCell(document: HmmDocument): HmmDocument {
  const { micro } = document;
  if (micro.kind !== "formula" || micro.nested || degreeOf(micro) > 1) return document;
  return { ...document, micro: { ...micro, element: "Q3" }, resolution: CUBICS.micro };
}

/** A wave keeps its data. Any other problem becomes a pulse. A line gets the elements that FE-HMM-L needs. */
export function asWave(given: HmmDocument, bounds: Bounds, modulus: number, inside?: Point): HmmDocument {
  const { dimension, compare, physics } = given;
  if (physics !== "conduction" || dimension > 2) return given;
  const wave = given.macro.wave ?? (dimension === 1 ? { order: 4 as const } : { method: "plain" as const });
  const document: HmmDocument = {
    ...given,
    routes: undefined,
    recovery: undefined,
    compare: compare && { ...compare, split: undefined },
    macro: { ...given.macro, wave },
  };
  const isWave = macroEquationOf(document) === "wave";
  const { mesh } = document.macro;
  if (dimension > 1 || mesh.kind !== "box")
    return isWave ? document : withMacroEquation(document, "wave", bounds, modulus, inside);
  if (isWave && macroDegree(document.macro) > 2) return document;
  const moving = isWave ? document : asPulseOnRing(document, mesh.origin?.[0] ?? 0, mesh.size[0], modulus);
  const cells = [Math.max(CUBICS.macro, Math.ceil(mesh.cells[0] / 3))];
  const line = { ...moving, macro: { ...moving.macro, mesh: { ...mesh, cells }, element: "P3" as const } };
  return line.sampling.method.kind === "periodic" ? withCubicCell(line) : line;
}

export function withSettings(document: HmmDocument, changes: Partial<Settings>): HmmDocument {
  const { macro } = document;
  const raised = changes.method === "cubic" && macroDegree(macro) < 3;
  return { ...document, macro: { ...macro, ...(raised && { element: "P3" }), wave: { ...macro.wave, ...changes } } };
}

export function microProblemOf({ sampling: { method } }: HmmDocument): MicroProblem {
  return method.kind !== "wave-kernel" ? "elliptic" : method.form === "flux" ? "flux" : "hyperbolic";
}

/** The windows of Stohrer's variants: a periodic cell, or a wave under the kernel K^{9,9} with η = 10ε. */
export function withMicroProblem(document: HmmDocument, problem: MicroProblem): HmmDocument {
  const { sampling, micro } = document;
  if (problem === "elliptic")
    return withCubicCell({ ...document, sampling: { ...sampling, size: 1, method: { kind: "periodic" } } });
  const form = problem === "flux" ? "flux" : "energy";
  if (sampling.method.kind === "wave-kernel")
    return { ...document, sampling: { ...sampling, method: { ...sampling.method, form } } };
  const smooth = micro.kind === "formula";
  const method = { kind: "wave-kernel", p: 9, q: 9, eta: 10, form, degree: smooth ? 3 : 1 } as const;
  return {
    ...document,
    ...(smooth && { micro: { ...micro, element: undefined, points: undefined }, resolution: CUBICS.kernel }),
    sampling: { ...sampling, method, elements: undefined, model: undefined },
  };
}
