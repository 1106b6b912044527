import { macroDegree } from "../../macro/elements.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { compareSchema } from "../../studies/hmm/schema.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { useRuns } from "../state/run-store.ts";

/** A new wave makes so many laps of a ring of so many periods: enough for a tail. */
const LAPS = 36;
const PERIODS = 50;
/** A macro spacing of this many periods is stable for any periodic medium. */
const SAFE_SPACING = 0.55;

const rounded = (value: number): number => Number(value.toPrecision(3));

/** A wave keeps its data. Any other problem on a line becomes a pulse on a ring. */
export function asLongWave(document: HmmDocument): HmmDocument {
  const { macro, micro, dimension, compare } = document;
  const { mesh } = macro;
  if (dimension !== 1 || mesh.kind !== "box") return document;
  const [[length], [origin] = [0], [period] = [1]] = [mesh.size, mesh.origin, micro.period];
  const withCells = (wanted: number, epsilon: number): HmmDocument["macro"] => {
    const cells = Math.max(4, Math.min(wanted, Math.floor(length / (SAFE_SPACING * epsilon * period))));
    return { ...macro, element: undefined, mesh: { ...mesh, cells: [cells] } };
  };
  const plain = { ...document, routes: undefined, recovery: undefined };
  if (macro.time?.scheme === "leapfrog") {
    const kept = withCells(mesh.cells[0] * macroDegree(macro), document.epsilon);
    return { ...plain, compare: compare && { ...compare, split: undefined }, macro: kept };
  }

  const epsilon = length / (PERIODS * period);
  const mean = (useRuns.getState().cell.shown?.result.values as CellValues | undefined)?.tensor[0][0] || 1;
  const middle = origin + length / 2;
  const time = {
    scheme: "leapfrog" as const,
    initial: `exp(-${rounded(100 / length ** 2)}*(x1 ${middle < 0 ? "+" : "-"} ${Math.abs(middle)})^2)`,
    velocity: 0,
    end: rounded((LAPS * length) / Math.sqrt(mean)),
  };
  const boundary = [{ on: "left", periodic: "right" }];
  return {
    ...plain,
    epsilon,
    exact: undefined,
    compare: compareSchema.parse({ resolved: true, homogenized: isAperiodic(micro) ? undefined : true }),
    macro: { ...withCells(Infinity, epsilon), source: 0, sources: undefined, boundary, time },
  };
}
