import { sum } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { withArena } from "../../kernels/heap.ts";
import { frobenius, frobeniusDistance, type Matrix } from "../../linalg/dense.ts";
import { BoxOperator, checkBoxFits } from "../../micro/box/operator.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import type { Box, Medium } from "../../micro/medium/medium.ts";
import { createEstimator, type Method, methodName } from "../../micro/methods.ts";
import { boxSeconds, throttled } from "../cost.ts";
import { subscript } from "../fields.ts";
import { type Plot, type Result, resultOf, type Series } from "../result.ts";
import type { JobHandler, RunContext } from "../study.ts";
import { SweepBoxes } from "./boxes.ts";
import type { ResonanceCase } from "./schema.ts";

export interface SweepEstimate {
  method: number;
  R: number;
  tensor: Matrix;
  /** The Frobenius distance to the reference. */
  error: number;
}

export interface ResonanceValues {
  reference: Matrix;
  estimates: SweepEstimate[];
}

interface BoxJob {
  box: Box;
  methods: Method[];
}

/** The reference of an aperiodic medium comes from a box this many times the largest of the sweep. */
const REFERENCE_SCALE = 1.5;

function handlerFor(document: ResonanceCase, medium: Medium): JobHandler<BoxJob, Estimate[]> {
  const { slow } = new SweepBoxes(document, medium);
  return ({ box, methods }) =>
    withArena((arena) => {
      const operator = new BoxOperator(arena, medium, box.size, box.cells);
      operator.assemble(box.origin, slow);
      return methods.map((method) =>
        withArena((own) => createEstimator(own, operator, method).estimate(document.tolerance)),
      );
    });
}

export function createHandler(document: ResonanceCase): JobHandler<BoxJob, Estimate[]> {
  return handlerFor(document, buildMedium(document));
}

function curves(document: ResonanceCase, medium: Medium, { reference, estimates }: ResonanceValues): Partial<Result> {
  const { kind, labels } = medium.physics;
  const entry = (kind === "conduction" ? "k" : "C") + subscript(labels[0] + labels[0]);
  const xLabel = "Sampling size R = δ/ε";
  const floor = document.tolerance * frobenius(reference);
  const plots: Plot[] = [
    {
      id: "error",
      title: "Error against sampling size",
      xLabel,
      yLabel: "Error in the tensor",
      logX: true,
      logY: true,
      floor,
    },
    { id: "entry", title: `${entry} against sampling size`, xLabel, yLabel: entry },
  ];
  const series = document.methods.flatMap((method, group): Series[] => {
    const own = estimates.filter((estimate) => estimate.method === group).toSorted((a, b) => a.R - b.R);
    const common = { name: methodName(method), x: own.map(({ R }) => R), group };
    return [
      { ...common, plot: "error", y: own.map(({ error }) => error) },
      { ...common, plot: "entry", y: own.map(({ tensor }) => tensor[0][0]) },
    ];
  });
  const x = [Math.min(...document.sizes), Math.max(...document.sizes)];
  series.push({ plot: "entry", name: "Reference", x, y: x.map(() => reference[0][0]), role: "guide" });
  return { plots, series };
}

export async function run(document: ResonanceCase, context: RunContext): Promise<Result<ResonanceValues>> {
  const { pool, signal, partial } = context;
  const { sizes, methods } = document;
  const medium = buildMedium(document);
  const boxes = new SweepBoxes(document, medium);
  const snapped = sizes.map((R) => boxes.snapped(R));
  const referenceSize = Math.ceil(REFERENCE_SCALE * Math.max(...sizes));
  const referenceBox = document.micro.aperiodic ? boxes.boxOf(referenceSize) : boxes.unitCell();
  const jobs = [...new Set(snapped)].toSorted((a, b) => a - b).map((R) => ({ R, box: boxes.boxOf(R), methods }));
  for (const box of [referenceBox, jobs[jobs.length - 1].box]) checkBoxFits(medium, box.cells);
  const cost = ({ box }: BoxJob): number => methods.length * boxSeconds(medium, box.cells);
  const total = sum(jobs.map(cost));
  context.forecast(boxSeconds(medium, referenceBox.cells) + total / pool.threads);

  const handler = handlerFor(document, medium);
  const [reference] = handler({ box: referenceBox, methods: [{ kind: "periodic" }] });
  const answers = new Map<number, Estimate[]>();

  const collect = (): Result<ResonanceValues> => {
    const found = methods.flatMap((_, method) =>
      snapped.filter((R) => answers.has(R)).map((R) => ({ method, R, estimate: answers.get(R)![method] })),
    );
    const values = {
      reference: reference.tensor,
      estimates: found.map(({ method, R, estimate: { tensor } }) => {
        return { method, R, tensor, error: frobeniusDistance(tensor, reference.tensor) };
      }),
    };
    const warnings = new Map(reference.warnings.map((warning) => [warning, `In the reference: ${warning}`]));
    for (const { method, R, estimate } of found) {
      for (const warning of estimate.warnings) {
        const key = `${method} ${warning}`;
        if (!warnings.has(key))
          warnings.set(key, `${methodName(methods[method])}, first at R = ${brief(R)}: ${warning}`);
      }
    }
    const notes = [
      document.micro.aperiodic
        ? `The medium is aperiodic, so the reference is the periodic estimate at R = ${referenceSize}, which has an error of its own.`
        : "The reference is the periodic unit cell on the same mesh, so the plot shows the sampling error alone.",
    ];
    const moved = sizes.findIndex((R, index) => Math.abs(R - snapped[index]) > 1e-9);
    if (moved >= 0) {
      notes.push(`Sizes were moved to fit whole elements, such as ${brief(sizes[moved])} to ${brief(snapped[moved])}.`);
    }
    return resultOf(values, {
      ...curves(document, medium, values),
      converged: reference.converged && found.every(({ estimate }) => estimate.converged),
      warnings: [...medium.warnings, ...warnings.values()],
      notes,
    });
  };

  let spent = 0;
  const showPartial = throttled(40, () => partial?.(collect()));
  await pool.run({
    document,
    signal,
    handler,
    jobs,
    receive(estimates, job) {
      const { R } = job as (typeof jobs)[number];
      answers.set(R, estimates);
      spent += cost(job);
      context.progress({ share: spent / total, label: `Size ${answers.size} of ${jobs.length}` });
      showPartial();
    },
  });
  return collect();
}
