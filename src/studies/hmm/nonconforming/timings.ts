// One periodic window by the three solvers (Yim, Sheen and Sim, Table 1).
import { product, sum } from "../../../base/arrays.ts";
import { UNCONVERGED } from "../../../micro/estimator.ts";
import type { NonconformingModel } from "../../../micro/nonconforming/model.ts";
import { type CellSolver, MAX_ELEMENTS, secondsFor, solveWindow } from "../../../micro/nonconforming/solve.ts";
import type { Addition } from "../../additions.ts";
import type { RunContext } from "../../study.ts";
import type { Materials } from "../materials.ts";
import type { Planned, Site } from "./studies.ts";
import { CELL_SOLVERS, type NonconformingMeasured, type NonconformingValues } from "./values.ts";

/** A round repeats the solve for at least so long, since a browser's clock is coarse. */
const ROUND_SECONDS = 0.02;
/** The first rounds also compile the code, so the best counts. None is begun after so many seconds. */
const ROUNDS = { count: 3, seconds: 0.3 };

function timed<T>(work: () => T): { answer: T; seconds: number } {
  const now = (): number => performance.now() / 1000;
  const begun = now();
  let answer: T;
  const means: number[] = [];
  do {
    const start = now();
    let runs = 0;
    do {
      answer = work();
      runs++;
    } while (now() - start < ROUND_SECONDS);
    means.push((now() - start) / runs);
  } while (means.length < ROUNDS.count && now() - begun < ROUNDS.seconds);
  return { answer, seconds: Math.min(...means) };
}

export function timeSolvers(materials: Materials, { material, x }: Site, context: RunContext): Planned {
  const model = materials.get(material).model as NonconformingModel;
  const { elements, seconds: ownSeconds } = model.forecast(x);
  const names = (Object.keys(CELL_SOLVERS) as CellSolver[]).filter((name) => product(elements) <= MAX_ELEMENTS[name]);
  const expected = names.map((name) => (name === "cg" ? ownSeconds : secondsFor(name, elements, 1)));

  async function run(): Promise<Addition> {
    const solvers: NonconformingValues["solvers"] = [];
    const measured: NonconformingMeasured = { seconds: [] };
    const warnings: string[] = [];
    for (const solver of names) {
      context.progress({ share: solvers.length / names.length, label: `Timing: ${CELL_SOLVERS[solver]}` });
      const operator = model.assembledAt(x);
      const { answer, seconds } = timed(() => solveWindow(operator, "periodic", solver, materials.document.tolerance));
      solvers.push({ solver, tensor: answer.tensor, iterations: answer.iterations });
      measured.seconds.push(seconds);
      if (!answer.converged) warnings.push(`Timing "${CELL_SOLVERS[solver]}": ${UNCONVERGED}`);
    }
    const notes = names.length < 3 ? ["The window is too large for the direct solvers, so they were not timed."] : [];
    return { values: { solvers }, measured: { nonconforming: measured }, warnings, notes };
  }
  return { seconds: sum(expected), run };
}
