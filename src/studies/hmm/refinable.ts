// The two-scale study as the convergence study sees it.
import { InputError } from "../../base/errors.ts";
import { sum } from "../../base/arrays.ts";
import { briefPoint, subscript } from "../../base/text.ts";
import { validate } from "../../case/schema-tools.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import type { MacroFormula } from "../../macro/macro-formula.ts";
import { physicsOf } from "../../materials/laws.ts";
import { isNested } from "../../micro/nested/spec.ts";
import { forecastOf } from "../alone.ts";
import { cellMeans } from "../converge/cell-means.ts";
import { microCause } from "../converge/micro-levels.ts";
import { CELL_COUNTS } from "../converge/nested-levels.ts";
import type { Probe, Refinable, Solution } from "../converge/refinable.ts";
import { compareSolution, nodalRange } from "./comparisons.ts";
import { HmmLevels } from "./levels.ts";
import type { MacroSolution } from "./macro-run.ts";
import { Materials } from "./materials.ts";
import { knownSolution } from "./readings.ts";
import { byMaterial, type RecoveryValues } from "./recovery/run.ts";
import { type HmmValues, run, solveCase } from "./run.ts";
import { compareSchema, type HmmCase } from "./schema.ts";

const MAX_PROBES = 3;

const SINGULAR =
  "The solution is singular where a held edge ends, at an inward corner and where materials meet, which holds the order " +
  "down; so does a mesh that is still too coarse.";

const INTERPOLATED =
  "The windows are interpolated, so errors as small as the interpolation's are not those of the meshes.";

const OWN_STEPS =
  "The wave's time step is chosen anew on each mesh, so its error, of order 2, is mixed in. To keep it out, give a step " +
  "that is stable on the finest mesh.";

/** A number of the result that the table shows. */
interface Reading {
  name: string;
  label: string;
  of(values: HmmValues & { recovery?: RecoveryValues }): number;
}

function readingsOf(document: HmmCase): Reading[] {
  const elastic = document.physics === "elasticity";
  const rows = document.recovery ? physicsOf(document).labels : [];
  const atProbe = (point: number[], k: number): Reading[] => [
    {
      name: `probe${k}`,
      label: `${elastic ? "|u|" : "u"} at ${briefPoint(point)}`,
      of: ({ probes }) => (elastic ? Math.hypot(...[probes[k]].flat()) : (probes[k] as number)),
    },
    ...rows.map((label, row): Reading => ({
      name: `recovered${k}_${label}`,
      label: `${elastic ? "σ" : "q"}${subscript(label)} at ${briefPoint(point)}`,
      of: ({ recovery }) => recovery!.probes[k][row],
    })),
  ];
  return [
    { name: "energy", label: "Energy norm", of: ({ energy }) => energy },
    { name: "max", label: elastic ? "Greatest |u|" : "Greatest u", of: ({ max }) => max },
    ...document.probes.slice(0, MAX_PROBES).flatMap(atProbe),
  ];
}

function exactOf(document: HmmCase): Probe {
  const known = knownSolution(document, physicsOf(document).components);
  if (!known || known.value.length + known.gradient.length === 0)
    throw new InputError('The case has no "exact" solution to compare with.', { path: ["convergence", "reference"] });
  const write = (formulas: MacroFormula[], x: Float64Array, target: Float64Array): void => {
    if (formulas.length === 0) target.fill(NaN);
    formulas.forEach((formula, k) => {
      const values = formula.at(x, known.t);
      for (let q = 0; q < values.length; q++) target[q * formulas.length + k] = values[q];
    });
  };
  return (x, _, values, gradients) => {
    write(known.value, x, values);
    write(known.gradient, x, gradients);
  };
}

function comparable(
  document: HmmCase,
  { run: { space, level }, u, tensors }: MacroSolution,
): Omit<Solution, "h" | "readings" | "converged" | "warnings"> {
  const means = cellMeans(space, stiffnessRule, tensors, (_, point) => point);
  const mesh = byMaterial(document, space.mesh);
  return {
    mesh,
    physics: document.physics,
    u,
    loads: 1,
    level,
    tensors: means.tensors,
    H: means.size,
    tensor: means.mean,
  };
}

export function refinable(document: HmmCase): Refinable {
  const { macro, dimension, exact, probes, sampling } = document;
  const { components } = physicsOf(document);
  const levels = new HmmLevels({ ...document, recovery: document.recovery && probes.length > 0 });
  const { own } = levels;
  const readings = readingsOf(document);
  const nested = isNested(document);
  const fourthOrder = macro.solver === "wave" && macro.wave?.order === 4;
  const ownSteps = macro.time?.scheme === "leapfrog" && macro.time.step === undefined && !fourthOrder;
  const modelling = `the modelling error of the windows${macro.time ? " and the error of the time step" : ""}`;
  return {
    scale: "macro",
    own,
    depth: levels.depth,
    readings: { ...Object.fromEntries(readings.map(({ name, label }) => [name, label])), ...(nested && CELL_COUNTS) },
    nearest: (level) => levels.nearest(level),
    meshName: (scale, level) => levels.meshName(scale, level),
    unknowns: (level) => levels.macroCells(level) * level.p ** dimension * components,
    async solve(level, context) {
      const posed = levels.caseAt(level);
      const counted = nested
        ? (await import("./nested/run.ts")).counting({ ...posed, study: "hmm" }, context)
        : undefined;
      const [solution, { values, converged, warnings }] = await solveCase(posed, counted?.context ?? context);
      const read = Object.fromEntries(readings.map(({ name, of }) => [name, of(values)]));
      const tiers = counted?.cost().tiers;
      if (tiers) for (const key of ["cells", "solved"] as const) read[key] = sum(tiers.map((tier) => tier[key]));
      return { ...comparable(document, solution), h: levels.microSize(level), readings: read, converged, warnings };
    },
    async resolve(context) {
      const compare = validate(compareSchema, { resolved: true, elements: document.compare?.elements });
      const posed = { ...levels.caseAt(own), compare };
      context.forecast(await forecastOf((alone) => run(posed, alone)));
      const [solution] = await solveCase(levels.caseAt(own), { ...context, forecast: () => undefined });
      const { resolved, converged } = await compareSolution(new Materials(posed, context.arena), solution, context);
      const read = { energy: resolved!.energy, max: nodalRange(resolved!).max };
      return { ...comparable(document, resolved!), h: 1 / compare.elements, readings: read, converged, warnings: [] };
    },
    caveats: [...(sampling.interpolate ? [INTERPOLATED] : []), ...(ownSteps ? [OWN_STEPS] : [])],
    exact: () => exactOf(document),
    causes: {
      macro: SINGULAR,
      micro: microCause(document),
      exact: exact?.oscillating ? `the oscillation of the exact solution, and ${modelling}` : modelling,
      resolved:
        "the oscillation of the resolved solution, which is of order ε in L² and does not vanish in H¹, and the error of its own mesh",
    },
  };
}
