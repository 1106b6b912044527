// How long the steps of a run will take, told before its windows are solved.
import { sum } from "../../../base/arrays.ts";
import { nodeAt } from "../../../geometry/mesh.ts";
import { macroDegree } from "../../../macro/elements.ts";
import type { WaveProblem } from "../../../macro/wave/problem.ts";
import { stepsAsked } from "../../../macro/wave/steps.ts";
import { sampledScales } from "../../../micro/medium/scales.ts";
import { elementSize } from "../comparisons.ts";
import type { Material } from "../materials.ts";
import type { HmmCase } from "../schema.ts";
import { resolvedPlan } from "./resolved.ts";
import { companionNames, settingsOf } from "./settings.ts";
import type { WaveWork } from "./values.ts";

/** For one entry of a sparse product, and by dimension for one unknown of a solve with the mass matrix. */
const ENTRY_SECONDS = 8e-10;
const SOLVE_SECONDS = [3e-8, 1e-7];
/** Per unknown: to assemble, factor and find the stable step; and for a load that changes, at each step. */
const SETUP_SECONDS = 3e-5;
const LOAD_SECONDS = 1e-7;
/** Per node of a drawn part. */
const MESHER_SECONDS = 5e-5;

function greatestSpeed(used: readonly Material[], { space }: WaveProblem): number {
  const slow = { at: nodeAt(space.mesh, 0), slope: 0 };
  const moduli = used.map(
    ({ medium }) => sampledScales(medium, { origin: slow.at, size: medium.period }, slow, 256).beta,
  );
  return Math.sqrt(Math.max(...moduli));
}

/** Counted from the mesh that the resolved wave would have. */
export function resolvedWork(document: HmmCase, used: Material[], problem: WaveProblem): WaveWork {
  const { unknowns, step } = resolvedPlan(document, used, problem.space.mesh, false);
  return {
    unknowns: Math.round(unknowns),
    steps: Math.ceil((problem.end * greatestSpeed(used, problem)) / (0.8 * step)),
  };
}

export function steppingSeconds(document: HmmCase, used: Material[], problem: WaveProblem): number {
  const { macro, dimension } = document;
  const { order, mass, method } = settingsOf(document);
  const { space, pattern, forcing, end } = problem;
  const limit = (0.58 * elementSize(macro, space.mesh)) / (macroDegree(macro) ** 1.2 * Math.sqrt(dimension));
  const stable = (end * greatestSpeed(used, problem)) / (limit * (order === 2 ? 1 : Math.sqrt(3)));
  const steps = Math.max(stepsAsked(macro.time!), macro.time!.step === undefined ? stable : 0);
  const load = forcing.loadChanges ? LOAD_SECONDS * dimension : 0;
  const onMacroMesh = (explicit: boolean): number => {
    const solve = ENTRY_SECONDS * pattern.columns.length + (explicit ? 0 : SOLVE_SECONDS[dimension - 1] * space.size);
    return steps * ((order / 2) * solve + load * space.size) + SETUP_SECONDS * space.size;
  };
  const others = companionNames(document).map((name) => {
    if (name !== "resolved") return onMacroMesh(mass === "lumped" && name !== "boussinesq");
    const { unknowns, steps: own } = resolvedWork(document, used, problem);
    const setup = SETUP_SECONDS + (macro.mesh.kind === "box" ? 0 : MESHER_SECONDS);
    return unknowns * (setup + Math.max(own, steps) * (ENTRY_SECONDS * (dimension === 1 ? 10 : 9) + load));
  });
  return onMacroMesh(mass === "lumped" && method !== "long-time") + sum(others);
}
