import type { Bounds } from "../../geometry/polygon.ts";
import { macroDegree } from "../../macro/elements.ts";
import { degreeOf } from "../../micro/medium/medium.ts";
import type { Settings } from "../../studies/hmm/wave/settings.ts";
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

/** A wave keeps its data. Any other problem becomes one; on a line, with the elements that FE-HMM-L needs. */
export function asWave(given: HmmDocument, bounds: Bounds, modulus: number): HmmDocument {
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
  if (macroEquationOf(document) === "wave") return document;
  const moving = withMacroEquation(document, "wave", bounds, modulus);
  const { macro } = moving;
  // A pulse is to be watched, not the sag under a steady source.
  const source = macro.time!.initial === 0 ? macro.source : 0;
  if (dimension > 1 || macro.mesh.kind !== "box") return { ...moving, macro: { ...macro, source } };
  const mesh = { ...macro.mesh, cells: [CUBICS.macro] };
  const line = { ...moving, macro: { ...macro, source, mesh, element: "P3" as const } };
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
