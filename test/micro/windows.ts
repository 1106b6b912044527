// Single windows and single macro elements, for the tests of the multiplier route.
import { withArena } from "../../src/kernels/heap.ts";
import { weightedSum } from "../../src/linalg/dense.ts";
import { SaddlePoint } from "../../src/micro/constrained/saddle-point.ts";
import { transferMatrix } from "../../src/micro/constrained/transfer.ts";
import { windowProblem } from "../../src/micro/constrained/window-problem.ts";
import { Materials } from "../../src/studies/hmm/materials.ts";
import { gaussPointsOf, meshOfElement } from "../../src/studies/hmm/routes/gauss-points.ts";
import { parseCase } from "../../src/studies/registry.ts";

export function hmmCase(keys) {
  const ones = Array(keys.dimension ?? 2).fill(1);
  const macro = { mesh: { kind: "box", size: ones, cells: ones } };
  return parseCase({ version: 1, study: "hmm", tolerance: 1e-13, macro, ...keys });
}

/** Gives `work` the saddle point system of the window at `at`, and the lab's own solution of it. */
export function withWindow(keys, work, at = [0.313, 0.127, 0.2]) {
  const document = hmmCase(keys);
  return withArena((arena) => {
    const open = new Materials(document, arena).get(0).model.open(at.slice(0, document.dimension));
    return work(new SaddlePoint(arena, windowProblem(open), document.sampling.method.kind), open, arena);
  });
}

/** Σ ω TᵀK T / |K_δ| of the element with these nodes. */
export function elementMatrix(keys, nodes, linearisation = "gradient", degree = undefined) {
  const points = gaussPointsOf(meshOfElement({ nodes, degree }));
  return weightedSum(
    points.map(({ at, slopes }) =>
      withWindow(keys, (system) => transferMatrix(system, slopes, linearisation).energies, at),
    ),
    points.map(({ weight }) => weight),
  );
}
