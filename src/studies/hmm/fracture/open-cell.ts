// Opens the cell of one coarse triangle, by taking a new cell through the strains that the triangle has seen.
import type { Arena } from "../../../kernels/heap.ts";
import { rimDisplacements } from "../../../micro/grains/jointed-system.ts";
import { type Result, resultOf } from "../../result.ts";
import type { Focus } from "../../study.ts";
import type { HmmCase } from "../schema.ts";
import { fineStage, principalStresses } from "./pictures.ts";
import { setupOf } from "./setup.ts";
import type { FractureFrame, OpenCellValues } from "./values.ts";

const TOLERANCE = 1e-9;

export function openCell(document: HmmCase, { at, history }: Focus, arena: Arena): Result<OpenCellValues> {
  const { cell } = setupOf(document, arena).specimen;
  const { mesh, grains, system } = cell;
  const { times, strains } = history!;
  const values: OpenCellValues = { at: at!, strain: [], stress: [], damage: [], stable: true };
  const none = new Float32Array();
  const coarse = { displacement: none, indicator: none, error: none, damage: none, strain: none, stress: none };
  const frames: FractureFrame[] = [];
  let state = cell.virgin;
  for (const [index, strain] of strains.entries()) {
    const answer = cell.solve(state, Float64Array.from(strain), TOLERANCE);
    values.stable &&= answer?.stable ?? false;
    if (!answer) break;
    state = cell.stateAt(answer.u, answer.kappa);
    values.strain.push(strain);
    values.stress.push([...answer.stress]);
    values.damage.push(state.damage);
    const u = rimDisplacements(mesh, cell.linkOf, answer.u);
    const stress = principalStresses(grains.recover(mesh, u));
    const fine = { displacement: Float32Array.from(u), damage: system.joints.damageByElement(state.kappa), stress };
    frames.push({ step: times[index], stage: 0, coarse, fine });
  }
  const stage = {
    coarse: { coordinates: none, triangles: new Int32Array(), kinds: new Uint8Array() },
    fine: fineStage(mesh),
  };
  const converged = frames.length === strains.length;
  return resultOf(values, {
    fracture: { films: [{ stages: [stage], frames }], orientations: Float32Array.from(grains.crystal.orientations) },
    converged,
    warnings: converged ? [] : [`The open cell has no equilibrium at step ${times[frames.length]}.`],
  });
}
