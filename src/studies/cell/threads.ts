// The loads of a large cell, spread over threads. Each thread assembles the cell for itself.
import { range, toBytes } from "../../base/arrays.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Arena } from "../../kernels/heap.ts";
import { boxBytes } from "../../micro/box/operator.ts";
import type { Pass } from "../../micro/classical/estimator.ts";
import type { Monitor } from "../../micro/estimator.ts";
import type { JobHandler, RunContext } from "../study.ts";
import type { CellCase } from "./schema.ts";
import { cellSeconds, GridCell, needsMesh, poseCell, type PosedCell, solveCell, type SolvedCell } from "./solve.ts";

/** A cell that is forecast to take less is done before another thread could help. */
const SHARED_SECONDS = 0.3;

/** Every load whose number leaves this remainder. */
interface LoadJob {
  remainder: number;
  threads: number;
}

type Solved = { load: number; pass: Pass; solution: Float64Array }[];

function loadsOf({ loadCount }: GridCell, { remainder, threads }: LoadJob): number[] {
  return range(loadCount).filter((load) => load % threads === remainder);
}

export function createHandler(document: CellCase, arena: Arena): JobHandler<LoadJob, Solved> {
  return (job) => {
    const cell = new GridCell(arena, poseCell(document));
    const { estimator } = cell;
    const solved = loadsOf(cell, job).map((load) => ({
      load,
      pass: estimator.solveFirst(load),
      solution: estimator.solutionOf(load),
    }));
    arena.release();
    return solved;
  };
}

/** The case with no more than a helper needs. Bytes are copied to a thread far faster than a list of numbers. */
function forHelpers({ document }: PosedCell): object {
  const { micro } = document;
  return {
    ...document,
    drafts: undefined,
    vary: undefined,
    test: undefined,
    micro: micro.kind === "pixels" ? { ...micro, data: toBytes(micro.data) } : micro,
  };
}

/** The result is the same on any number of threads. */
export async function solveShared(
  posed: PosedCell,
  { arena, pool, signal }: RunContext,
  monitor: Monitor,
): Promise<SolvedCell> {
  const { medium } = posed;
  const affordable = Math.floor(LIMITS.boxBytes / boxBytes(medium, medium.resolution));
  // Each thread would solve all the finer cells again.
  const threads = medium.nest ? 1 : Math.min(pool.threads, medium.physics.size, affordable);
  if (threads < 2 || needsMesh(medium) || posed.document.solver === "direct" || cellSeconds(posed) < SHARED_SECONDS)
    return solveCell(arena, posed, monitor);

  let own: GridCell | undefined;
  const adopted: Solved = [];
  await pool.run<LoadJob, Solved>({
    document: forHelpers(posed),
    signal,
    together: true,
    // Helpers take theirs first, and the first remainder has the most loads.
    jobs: range(threads).map((index) => ({ remainder: threads - 1 - index, threads })),
    handler(job) {
      const cell = (own ??= new GridCell(arena, posed));
      loadsOf(cell, job).forEach((load, done, all) =>
        cell.estimator.solveFirst(load, (share) => monitor((done + share) / all.length)),
      );
      return [];
    },
    receive: (solved) => adopted.push(...solved),
  });
  own ??= new GridCell(arena, posed);
  for (const { load, pass, solution } of adopted) own.estimator.adopt(load, pass, solution);
  return own.finish(() => monitor(1));
}
