// What a discontinuous solution adds to the result: its jumps, its balance, and whether its penalty holds it.
import { brief, counted } from "../../../base/text.ts";
import { squaredErrors } from "../../../macro/continuous/errors.ts";
import type { FaceValues } from "../../../macro/dg/face-values.ts";
import { shareOf } from "../../../macro/dg/faces.ts";
import type { DgSolution } from "../../../macro/dg/problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import type { Addition } from "../../additions.ts";
import { type Field, resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { knownSolution, smoothRule } from "../readings.ts";
import type { HmmCase } from "../schema.ts";
import { structureFields } from "../structure-fields.ts";
import { PenaltyStudy } from "./penalty-study.ts";
import { ARROW_NUMBERS, type BalanceField, type DgValues } from "./values.ts";

/** The structure is shown ahead of a study of the penalty that takes longer than this. */
const NOTICEABLE_SECONDS = 0.5;
/** A stable solution whose elements balance worse than this has lost digits to rounding. */
const BALANCED = 1e-6;
const SINGLE_SCALE = "The resolved solution is single-scale discontinuous Galerkin on a^ε, with the safe penalty.";

function arrowsOf({ faces, pointCount, x, normal, dS, sizes }: FaceValues, heat: Float64Array): Float32Array {
  const arrows = new Float32Array(ARROW_NUMBERS * faces.length);
  for (let point = 0; point < dS.length; point++) {
    const face = Math.floor(point / pointCount);
    const share = dS[point] / sizes[face];
    for (let axis = 0; axis < 2; axis++) {
      arrows[ARROW_NUMBERS * face + axis] += share * x[2 * point + axis];
      arrows[ARROW_NUMBERS * face + 2 + axis] += (share * normal[2 * point + axis] * heat[face]) / sizes[face];
    }
    arrows[ARROW_NUMBERS * face + 4] = sizes[face];
  }
  return arrows;
}

function fieldsOf({ run, dg: { problem, conservation } }: MacroSolution & DgSolution): Field[] {
  const { jumps, outflow, residual, heat } = conservation;
  const heatField = (id: string, label: string, values: Float64Array): Field => ({
    id,
    label,
    on: "cells",
    values: Float32Array.from(values, (value) => value * run.thickness),
    signed: true,
  });
  const balance: BalanceField = {
    ...heatField("balance", "Balance: heat out less source", residual),
    ...(run.space.mesh.dimension === 2 && { arrows: arrowsOf(problem.setting.faceValues, heat) }),
  };
  return [
    { id: "jump", label: "Jump of u on the element's sides", on: "cells", values: Float32Array.from(jumps) },
    heatField("outflow", "Heat out of the element", outflow),
    balance,
  ];
}

function errorsOf(document: HmmCase, { run, u }: MacroSolution, jump: number): DgValues["errors"] {
  const known = document.exact?.oscillating ? undefined : knownSolution(document, 1);
  if (!known) return undefined;
  const { value, slope } = squaredErrors(run.space, u, known, smoothRule);
  return {
    ...(known.value.length > 0 && { L2: Math.sqrt(value.error) }),
    ...(known.gradient.length > 0 && { H1: Math.sqrt(slope.error), DG: Math.sqrt(slope.error + jump ** 2) }),
  };
}

/** For a penalty that is below the threshold, or barely above it. */
function penaltyWarning({ rule, penalty, threshold, safeAlpha, stable, unstableModes }: DgValues): string {
  const [given, least] = [penalty, threshold!].map((alpha) =>
    rule === "fixed" ? `α = ${brief(alpha)}` : `${brief(alpha)} times the safe one`,
  );
  const enough =
    rule === "fixed" ? `α grows with the conductivity and the degree; ${brief(safeAlpha)}` : "A multiple of 1";
  const remedy = `${enough} is always enough here.`;
  if (stable) {
    return (
      `The penalty is barely enough: ${given} is just above the threshold of stability, ${least}. Some jumps cost next ` +
      `to no energy, so the solution may be far off. ${remedy}`
    );
  }
  const matrix = unstableModes > 0 ? `has ${counted(unstableModes, "negative eigenvalue")}` : "is singular";
  return (
    `The penalty is too small: ${given} is below the threshold of stability, ${least}. The matrix ${matrix}, so jumps ` +
    `can lower the energy, and the solution shown is polluted by them. ${remedy}`
  );
}

export async function report(materials: Materials, solved: MacroSolution, context: RunContext): Promise<Addition> {
  const { document } = materials;
  const solution = solved as MacroSolution & DgSolution;
  const { problem, forms, conservation, unstableModes } = solution.dg;
  const { unstable, run } = solution;
  const { jumpNorm: jump, imbalance, imbalanceOfMean } = conservation;
  const inner = problem.setting.faceValues.faces.filter(({ minus }) => minus);
  const sweep = document.macro.dg?.sweep ?? false;

  const study = new PenaltyStudy(document, solution, context);
  const doubtful = unstable || !study.hasMargin();
  const seconds = study.seconds(sweep);
  if (seconds > NOTICEABLE_SECONDS && (doubtful || sweep)) {
    const all = new Uint8Array(run.points.count).fill(1);
    context.partial?.(resultOf({}, { structure: structureFields(physicsOf(document), all, solution) }));
    context.forecast(seconds);
  }
  const threshold = doubtful || sweep ? await study.threshold() : undefined;
  const errors = errorsOf(document, solution, jump);
  const values: DgValues = {
    interfaces: inner.length,
    hanging: inner.filter(({ plus, minus }) => Math.min(shareOf(plus), shareOf(minus!)) < 0.999).length,
    rule: problem.setting.rule,
    penalty: problem.alpha,
    safeAlpha: forms.safeFixed,
    stable: !unstable,
    unstableModes,
    ...(threshold !== undefined && { threshold }),
    jump,
    imbalance,
    imbalanceOfMean,
    ...(errors && { errors }),
  };
  const rounding = `The elements balance only to ${brief(imbalance)}: a large penalty or contrast magnifies rounding.`;
  return {
    ...(sweep && (await study.curves(threshold!))),
    values: { dg: values },
    fields: fieldsOf(solution),
    converged: !unstable,
    warnings: doubtful ? [penaltyWarning(values)] : imbalance > BALANCED ? [rounding] : [],
    notes: [...problem.notes, ...(document.compare?.resolved ? [SINGLE_SCALE] : [])],
  };
}
