// The fields that show how a sampling method works on one box.
import { extent, product, range, stridesOf } from "../base/arrays.ts";
import { localResponse } from "../micro/box/local-response.ts";
import { kernelOfPlan } from "../micro/filtered/kernel.ts";
import type { Box } from "../micro/medium/medium.ts";
import type { OpenMesh } from "../micro/mesh/mesh-response.ts";
import { isClassical, isWave } from "../micro/methods.ts";
import type { OpenBox } from "../micro/model.ts";
import { boxFields, magnitude, meshFields, splitComponents, type Surroundings } from "./fields.ts";
import type { BoxFields, Field, Result } from "./result.ts";

const MAX_FRAMES = 48;
const FRAME_BUDGET = 6e6;
/** A boundary layer is shown over this many decades. */
const DECADES = 8;

/** The same method where no boundary is near: on the periodic cell, or on a larger box of the same grid. */
export type Unbounded = Pick<OpenBox, "operator" | "solution">;

/** A box of other elements than Q1, which brings its own fields. */
export interface ViewedBox extends OpenBox {
  view(strain: readonly number[], round?: Surroundings): BoxFields;
}

/** For each node of `box`, the node at the same place in `other`, which repeats. */
function matchingNodes(box: Box, other: Box): Int32Array {
  const nodes = box.cells.map((count) => count + 1);
  const [own, theirs] = [nodes, other.cells.map((count) => count + 1)].map(stridesOf);
  const shifts = box.origin.map((start, axis) =>
    Math.round(((start - other.origin[axis]) * box.cells[axis]) / box.size[axis]),
  );
  return new Int32Array(product(nodes)).map((_, node) => {
    let match = 0;
    for (let axis = 0; axis < nodes.length; axis++) {
      const index = ((Math.floor(node / own[axis]) % nodes[axis]) + shifts[axis]) % other.cells[axis];
      match += (index < 0 ? index + other.cells[axis] : index) * theirs[axis];
    }
    return match;
  });
}

function logDistance(fields: Float64Array[], others: Float64Array[], matches: Int32Array): Float32Array[] {
  const components = fields[0].length / matches.length;
  const logs = fields.map((field, frame) =>
    new Float32Array(matches.length).map((_, node) => {
      let squared = 0;
      for (let c = 0; c < components; c++)
        squared += (field[node * components + c] - others[frame][matches[node] * components + c]) ** 2;
      return Math.log10(squared + 1e-60) / 2;
    }),
  );
  const floor = Math.max(...logs.map((values) => extent(values)[1])) - DECADES;
  return logs.map((values) => values.map((value) => Math.max(value, floor)));
}

function animated(id: string, label: string, frames: Float32Array[], rest: Partial<Field>): Field {
  return { id, label, on: "nodes", values: frames[frames.length - 1], frames, ...rest };
}

export function boxView(
  open: OpenBox | OpenMesh | ViewedBox,
  strain: readonly number[],
  unbounded?: Unbounded,
  round?: Surroundings,
): Pick<Result, "micro" | "times"> {
  if ("problem" in open) return { micro: meshFields(open, strain, round) };
  if ("view" in open) return { micro: open.view(strain, round) };
  const { operator, plan, solution } = open;
  const { physics } = operator.medium;
  const { components } = physics;
  const response = localResponse(operator, solution.correctors(), strain);
  const micro = boxFields(physics, response, strain, round);
  const matches = unbounded && matchingNodes(operator.box, unbounded.operator.box);
  if (unbounded) {
    const { fluctuation } = localResponse(unbounded.operator, unbounded.solution.correctors(), strain);
    const [values] = logDistance([response.fluctuation], [fluctuation], matches!);
    micro.fields.unshift({ id: "layer", label: "Boundary layer of χ", on: "nodes", values, logarithmic: true });
  }
  if (!isClassical(plan.kind)) {
    const kernel = kernelOfPlan(plan);
    micro.filter = { share: plan.L / plan.R, profile: range(81).map((step) => kernel((step - 40) / 40.0001)) };
  }

  const frameCount = Math.max(3, Math.min(MAX_FRAMES, Math.floor(FRAME_BUDGET / response.fluctuation.length)));
  const evolution = solution.evolve?.(strain, frameCount);
  if (!evolution) return { micro };
  const shown = (frames: Float64Array[]): Float32Array[] =>
    frames.map((frame) =>
      components === 1 ? Float32Array.from(frame) : magnitude(splitComponents(frame, components)),
    );
  const signed = components === 1;
  if (isWave(plan.kind)) {
    micro.speed = Math.sqrt(open.scales().beta);
    micro.fields.unshift(
      animated("motion", "Wave w(t)", shown(evolution.frames), { signed }),
      animated("mean", "Running average of w", shown(evolution.runningMeans!), { signed }),
    );
    return { micro, times: evolution.times };
  }
  // u decays by many decades, so each frame is shown against its own size.
  const scaled = shown(evolution.frames).map((frame) => {
    const greatest = Math.max(...extent(frame).map(Math.abs)) || 1;
    return frame.map((value) => value / greatest);
  });
  micro.fields.push(animated("motion", "u(t) over its greatest", scaled, { signed }));
  const freely = unbounded?.solution.evolve?.(strain, frameCount);
  if (freely) {
    micro.fields.push(
      animated("spread", "Boundary layer of u(t)", logDistance(evolution.frames, freely.frames, matches!), {
        logarithmic: true,
      }),
    );
  }
  return { micro, times: evolution.times };
}
