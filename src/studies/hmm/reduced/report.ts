import { countOf } from "../../../geometry/mesh.ts";
import { type Certificate, ReducedModel } from "../../../micro/reduced/reduced-model.ts";
import type { Addition } from "../../additions.ts";
import type { Field } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { picturesOf } from "./pictures.ts";
import { doubtsAbout, materialName, noteOn } from "./remarks.ts";
import type { BasisTimes, BasisValues, ReducedMeasured, ReducedValues } from "./values.ts";

/** The field of bounds goes no lower. */
const LEAST_SHOWN = 1e-16;
const NO_BASIS = "No material varies with x, so one solve serves all its windows, and no basis is needed.";

interface Used {
  material: number;
  model: ReducedModel;
  /** One for each different cell. */
  certificates: Set<Certificate>;
}

/** The models that the structure uses, and the greatest bound in each of its elements. */
function survey(materials: Materials, { run: { points, space } }: MacroSolution): { used: Used[]; field: Field } {
  const { dimension, cells } = space.mesh;
  const used = new Map<number, Used>();
  const bounds = new Float32Array(countOf(cells)).fill(LEAST_SHOWN);
  materials.ofCells(space.mesh).forEach((material, cell) => {
    const { model } = materials.get(material);
    if (!(model instanceof ReducedModel)) return;
    if (!used.has(material)) used.set(material, { material, model, certificates: new Set() });
    for (let point = points.cellStart[cell]; point < points.cellStart[cell + 1]; point++) {
      const x = Array.from(points.coordinates.subarray(point * dimension, (point + 1) * dimension));
      const certificate = model.certificateAt(x);
      used.get(material)!.certificates.add(certificate);
      bounds[cell] = Math.max(bounds[cell], certificate.relative);
    }
  });
  return {
    used: [...used.values()].toSorted((a, b) => a.material - b.material),
    field: {
      id: "bound",
      label: "Error bound of the basis",
      on: "cells",
      values: bounds.map(Math.log10),
      logarithmic: true,
    },
  };
}

/** The entry that is furthest above its bound, or failing that the one with the greatest error. */
function checkOf(model: ReducedModel): BasisValues["check"] {
  const entries = model.online.basis.checks.solved.flatMap(({ at, tensor }) => {
    const reduced = model.certifiedAt(at);
    return tensor.flatMap((row, i) =>
      row[i] > 0
        ? [{ error: Math.abs(reduced.tensor[i][i] - row[i]) / row[i], bound: reduced.bounds[i] / row[i] }]
        : [],
    );
  });
  const beyond = entries.filter(({ error, bound }) => error > bound + 1e-9);
  return (beyond.length > 0 ? beyond : entries).reduce((worst, own) => (own.error > worst.error ? own : worst), {
    error: 0,
    bound: 0,
  });
}

function valuesOf({ material, model, certificates }: Used): BasisValues {
  const { basis, solver } = model.online;
  const { picks, bounds, stop, system, interpolation, stability } = basis;
  const points = { all: certificates.size, fromSites: 0, inFull: 0 };
  const bound = { absolute: 0, relative: 0 };
  for (const { route, absolute, relative } of certificates) {
    if (route !== "online") points[route === "full" ? "inFull" : "fromSites"]++;
    bound.absolute = Math.max(bound.absolute, absolute);
    bound.relative = Math.max(bound.relative, relative);
  }
  return {
    material,
    size: solver.size,
    stop,
    terms: system.terms.length,
    // These belong to the kept basis, which a caller must not be able to change.
    ...structuredClone({ axes: model.family.slowAxes, ...(interpolation && { interpolation }), picks, bounds }),
    coercivity: stability.method,
    anchors: stability.anchors,
    training: basis.trainingCount,
    unknowns: basis.unknowns,
    points,
    bound,
    check: checkOf(model),
  };
}

function timesOf({ model: { online, reused, spent } }: Used): BasisTimes {
  return { offline: online.seconds, reused, online: spent.seconds / spent.solves, full: online.basis.checks.seconds };
}

export async function reportOn(materials: Materials, solution: MacroSolution, context: RunContext): Promise<Addition> {
  const { document } = materials;
  const { compare, orders, pointwise } = document.sampling.reducedBasis ?? {};
  const { used, field } = survey(materials, solution);
  const bases = used.map(valuesOf);
  const values: ReducedValues = { bases, bound: Math.max(0, ...bases.map(({ bound }) => bound.relative)) };
  const measured: ReducedMeasured = { bases: used.map(timesOf) };
  if (context.partial) measured.pictures = used.map(({ model }) => picturesOf(model.online.basis.sampled));
  if (compare) {
    const found = await (await import("./comparison.ts")).compareInFull(materials, solution, context);
    values.comparison = found.values;
    measured.comparison = found.seconds;
  }
  if (orders) values.orders = await (await import("./orders.ts")).ordersOf(materials, solution, context);
  const second = pointwise ? (await import("./pointwise.ts")).reconstructPointwise(materials, solution) : undefined;
  if (second?.errors) values.pointwise = second.errors;

  const named = ({ material }: BasisValues, text: string): string =>
    document.materials?.length ? `In ${materialName(document, material)}: ${text}` : text;
  const doubts = bases.flatMap((basis) =>
    doubtsAbout(document, basis).map((doubt) => ({ ...doubt, warning: named(basis, doubt.warning) })),
  );
  return {
    values: { reducedBasis: values },
    measured: { reducedBasis: measured },
    series: second?.series,
    fields: bases.length > 0 ? [field] : undefined,
    warnings: doubts.map(({ warning }) => warning),
    notes: bases.length > 0 ? bases.map((basis) => named(basis, noteOn(basis))) : [NO_BASIS],
    converged: doubts.every(({ converged }) => converged),
  };
}
