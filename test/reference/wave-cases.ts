import { withArena } from "../../src/kernels/heap.ts";
import { microModelOf } from "../../src/studies/hmm/windows.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { formula, tensorOf } from "../support.ts";

export const centred = (a) => formula(a, { points: "centre" });
export const kernel = (p, q, rest) => ({ kind: "wave-kernel", p, q, ...rest });

/** The tensors of the windows at some points; by default ε is 1, and the one point is the origin. */
export function windowTensors(keys, sampling, points = [keys.dimension === 1 ? [0] : [0, 0]]) {
  const document = parseCase({
    version: 1,
    study: "hmm",
    epsilon: 1,
    macro: { mesh: { kind: "tombstone" } },
    sampling,
    ...keys,
  });
  return withArena((arena) => {
    const { model } = microModelOf(document, arena);
    return points.map((point) => model.tensorAt(point).tensor);
  });
}

/** The worst error of A11 against the unit cell on the same mesh, over η/ε = start, start + 0.1, …, start + 0.9. */
export async function modellingEnvelope(keys, p, q, start) {
  const [[reference]] = await tensorOf({ ...keys, tolerance: 1e-14 });
  const errorAt = (eta) => Math.abs(windowTensors(keys, { method: kernel(p, q, { eta }) })[0][0][0] - reference);
  return Math.max(...Array.from({ length: 10 }, (_, step) => errorAt(start + step / 10)));
}
