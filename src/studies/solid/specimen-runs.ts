// One cell along a path: the common part of the test machine and of opening a point of a structure.
import { linearFieldOf } from "../../fem/kinematics.ts";
import { type Leg, Specimen } from "../../macro/solid/specimen.ts";
import { type Physics, physicsOf } from "../../materials/laws.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import { linearField } from "../../micro/mesh/solve-mesh.ts";
import type { PointView } from "../../micro/solid/model.ts";
import { throttled } from "../cost.ts";
import { type Field, type Result, resultOf } from "../result.ts";
import type { RunContext } from "../study.ts";
import { displacementFields, Reel } from "./reel.ts";
import { type PathRun, runAll } from "./runs.ts";
import type { SolidSettings } from "./settings.ts";
import { groupsOf, type SolidMaterials } from "./sites.ts";
import { stressPlot } from "./stress-plot.ts";

const PARTIAL_MS = 80;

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
  /** The cell may turn, as a point of a part does. */
  turning?: boolean;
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
  const physics = physicsOf(materials.document);
  const kinematics = solidKinematics(physics, settings[0].finite);
  const reel = new Reel();
  let shape: Pick<NonNullable<Result["structure"]>, "mesh" | "displacement"> | undefined;
  let latest: readonly PathRun[] = [];
  const soFar = (): Result<object> =>
    resultOf(
      {},
      {
        ...stressPlot(latest, physics, order.turning),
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
      soFar,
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
