// One cell along a path: the common part of the test machine and of opening a point of a structure.
import { range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import { linearFieldOf } from "../../fem/kinematics.ts";
import { type Leg, Specimen } from "../../macro/solid/specimen.ts";
import { type Physics, physicsOf } from "../../materials/laws.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import { linearField } from "../../micro/mesh/solve-mesh.ts";
import type { PointView } from "../../micro/solid/model.ts";
import { throttled } from "../cost.ts";
import { type Field, type Plot, type Result, resultOf, type Series } from "../result.ts";
import type { RunContext } from "../study.ts";
import { displacementFields, Reel } from "./reel.ts";
import { type PathRun, runAll } from "./runs.ts";
import type { SolidSettings } from "./settings.ts";
import { groupsOf, type SolidMaterials } from "./sites.ts";

const PARTIAL_MS = 80;
/** A row whose stress and strain are both below this share of the greatest is left out of the plot. */
const IDLE = 0.02;

export interface SpecimenOrder {
  materials: SolidMaterials;
  material: number;
  at: number[];
  settings: SolidSettings[];
  legs: Leg[];
  stops: number[];
  /** If the path runs straight on from some legs, the ends of the others. */
  corners?: number[];
  /** The steps that a cut-back adds get no frame. */
  framesAtStops?: boolean;
}

export interface CurveValues {
  /** The tensor indices of the rows. */
  order: string[];
  /** After each converged step: the time on the path, in legs, and the mean strain and stress by row. */
  time: number[];
  strain: number[][];
  stress: number[][];
}

export function curveValues({ steps }: PathRun, { labels }: Physics): CurveValues {
  return {
    order: labels,
    time: steps.map(({ time }) => time),
    strain: steps.map(({ strain }) => strain),
    stress: steps.map(({ stress }) => stress),
  };
}

/** The rows that do a fair share of the work, the most first. */
function workingRows({ steps }: PathRun, size: number): number[] {
  const reach = (key: "strain" | "stress", row: number): number =>
    Math.max(...steps.map((step) => Math.abs(step[key][row])));
  const work = range(size).map((row) => reach("strain", row) * reach("stress", row));
  const rows = range(size).toSorted((a, b) => work[b] - work[a]);
  return rows.filter((row, rank) => rank === 0 || work[row] > IDLE * work[rows[0]]);
}

function stressPlot(runs: readonly PathRun[], { size, labels }: Physics): Pick<Result, "plots" | "series"> {
  const { finite } = runs[0].settings;
  const plot: Plot = {
    id: "load",
    title: "Stress and strain",
    xLabel: finite ? "Mean displacement gradient H" : "Mean strain",
    yLabel: finite ? "Mean nominal stress P" : "Mean stress",
  };
  const rows = workingRows(runs[0], size);
  const series = runs.flatMap(({ steps, label }, k) =>
    rows.map((row, rank): Series => ({
      plot: plot.id,
      name: `${finite ? "P" : "S"}${subscript(labels[row])}${runs.length > 1 ? `, ${label}` : ""}`,
      group: runs.length > 1 ? k : rank,
      role: k === 0 ? "data" : "curve",
      x: [0, ...steps.map(({ strain }) => strain[row])],
      y: [0, ...steps.map(({ stress }) => stress[row])],
    })),
  );
  return { plots: [plot], series };
}

/** u = H·(y − centre) + w, in periods. */
function displacementOf(
  { mesh, period, fluctuation }: PointView,
  kinematics: Physics,
  strain: Float64Array,
): Float64Array {
  const fromCentre = mesh.coordinates.map((x, at) => x - period[at % period.length] / 2);
  const linear = linearField(kinematics, linearFieldOf(kinematics, strain), fromCentre);
  return linear.map((value, at) => value + (fluctuation?.[at] ?? 0));
}

/** The result has the cell as its `structure`, with a frame for each step. */
export async function runSpecimen(
  order: SpecimenOrder,
  context: RunContext,
): Promise<{ runs: PathRun[]; kinematics: Physics; result: Result<object> }> {
  const { materials, material, at, settings, legs, stops, corners } = order;
  const kinematics = solidKinematics(physicsOf(materials.document), settings[0].finite);
  const reel = new Reel();
  let shape: Pick<NonNullable<Result["structure"]>, "mesh" | "displacement"> | undefined;
  let latest: readonly PathRun[] = [];
  const soFar = (): Result<object> =>
    resultOf(
      {},
      {
        ...stressPlot(latest, kinematics),
        times: [...reel.times],
        timeAxis: { name: "Place on the path", symbol: "s" },
        structure: shape && { ...shape, fields: reel.fields },
      },
    );
  const show = throttled(PARTIAL_MS, () => context.partial?.(soFar()));

  const runs = await runAll(
    {
      materials,
      groups: groupsOf(materials, [material], Float64Array.from(at), Float64Array.of(1)),
      size: kinematics.size,
      ends: legs.map(({ end }) => end),
      stops,
      body: () => new Specimen(legs, corners),
      read: ({ u, forces }) => ({ strain: [...u], stress: [...forces] }),
      onStep(all, { time, u }, bank) {
        latest = all;
        if (all.length === 1 && (!order.framesAtStops || stops.includes(time))) {
          const view = bank!.ownModel.view?.(0);
          const displacement = view && displacementOf(view, kinematics, u);
          const onCells = view?.fields.map((field): Field => ({ ...field, on: "cells" })) ?? [];
          shape = view && { mesh: view.mesh, displacement };
          reel.add(time, [...onCells, ...(displacement ? displacementFields(displacement, at.length) : [])]);
        }
        show();
      },
    },
    settings,
    context,
  );
  latest = runs;
  return { runs, kinematics, result: soFar() };
}
