// The wave in the medium itself, on a mesh that resolves every period.
import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { brief, grouped } from "../../../base/text.ts";
import { Space } from "../../../fem/space.ts";
import { countOf, type Mesh } from "../../../geometry/mesh.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { linearElement } from "../../../macro/elements.ts";
import { refined } from "../../../macro/mesh-spec.ts";
import { periodicMasters } from "../../../macro/periodic.ts";
import { WaveProblem } from "../../../macro/wave/problem.ts";
import type { WaveSystem } from "../../../macro/wave/system.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { elementSize, resolvingFactor } from "../comparisons.ts";
import { meshOfCase } from "../macro-run.ts";
import type { Material, Materials } from "../materials.ts";
import { resolvedTensors } from "../other-solutions.ts";
import type { HmmCase } from "../schema.ts";
import { lineCoefficients } from "./fine-line.ts";

/** Of cubic elements in 1D. */
const MOST_CELLS = LIMITS.macroCells / 3;

/** The case's `macro` for the resolved wave, and the size of its problem. */
export interface ResolvedPlan {
  macro: HmmCase["macro"];
  unknowns: number;
  /** The unknowns that the medium alone asks for, whatever the macro mesh. */
  needed: number;
  /** The stable step at a speed of 1, roughly. */
  step: number;
}

/** In 1D half as many elements as the case asks for, but cubic ones. Refuses a mesh that is too large, if it must `fit`. */
export function resolvedPlan(document: HmmCase, used: Material[], mesh: Mesh, fit = true): ResolvedPlan {
  const { macro, dimension, epsilon } = document;
  const elements = document.compare?.elements ?? 10;
  const period = epsilon * Math.min(...used.flatMap(({ medium, model }) => (model ? medium.period : [])));
  const H = elementSize(macro, mesh);
  const wanted = (H * (dimension === 1 ? Math.ceil(elements / 2) : elements)) / period;
  const uniform = macro.mesh.kind === "box" && dimension === 1 && !macro.regions;
  const least = Math.max(1, uniform ? wanted : Math.ceil(wanted - 1e-9));
  let factor = macro.mesh.kind === "explicit" ? 2 ** Math.ceil(Math.log2(least)) : least;
  if (dimension > 1 && fit) factor = resolvingFactor(document, used, mesh);
  const cells = Math.ceil(countOf(mesh.cells) * factor ** dimension - 1e-6);
  const asked = countOf(mesh.cells) * wanted ** dimension;
  if (dimension > 1) {
    const element = linearElement(macro.element) ?? (macro.mesh.kind === "box" ? "Q1" : "P1");
    const step = (element === "Q1" ? 0.9 : 0.5) * (H / factor);
    const [unknowns, needed] = [cells, asked].map((count) => (element === "Q1" ? count : count / 2));
    return {
      macro: { ...macro, element, mesh: fit ? refined(macro.mesh, factor) : macro.mesh },
      unknowns,
      needed,
      step,
    };
  }
  if (cells > MOST_CELLS && fit) {
    const problem = `Resolving ε = ${brief(epsilon)} takes ${grouped(cells)} cells, past the limit of ${grouped(MOST_CELLS)}.`;
    throw new InputError(`${problem} Raise ε, or leave the resolved wave out.`, { path: ["compare", "resolved"] });
  }
  const finer = !fit
    ? macro.mesh
    : macro.mesh.kind === "box"
      ? { ...macro.mesh, cells: [cells] }
      : refined(macro.mesh, factor);
  return {
    macro: { ...macro, element: "P3", mesh: finer },
    unknowns: 3 * cells + 1,
    needed: 3 * asked,
    step: (0.39 * H) / factor,
  };
}

/**
 * The mass is lumped, so a step needs no solve. Cubics take the fourth-order scheme: smooth data also start waves as short as
 * the period, and leap-frog would lose their phase.
 */
export function resolvedWave(
  materials: Materials,
  { macro }: ResolvedPlan,
  arena: Arena,
): { problem: WaveProblem; system: WaveSystem } {
  const { document } = materials;
  const mesh = meshOfCase({ ...document, macro });
  const space = new Space(mesh, physicsOf(document), periodicMasters(mesh, macro.boundary));
  const problem = new WaveProblem(arena, space, macro, macro.time!, {
    order: mesh.dimension === 1 ? 4 : 2,
    mass: "lumped",
    rule: "gauss",
  });
  const { points } = problem;
  const tensors =
    mesh.dimension === 1
      ? lineCoefficients(materials, mesh)
      : resolvedTensors(materials, { points, numbers: materials.ofPoints(mesh, points) });
  return { problem, system: problem.system(problem.gradientForm(tensors)) };
}
