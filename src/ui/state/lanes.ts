// The page's lanes, and how an order reaches one.
import type { Case } from "../../studies/registry.ts";
import { useCaseStore } from "./case-store.ts";
import { Lane, type Order } from "./lane.ts";
import { isWaiting, type LaneName, useRuns } from "./run-store.ts";
import { showStored } from "./stored-results.ts";

export const lanes = {
  cell: new Lane("cell"),
  study: new Lane("study"),
  probe: new Lane("probe"),
  vary: new Lane("vary"),
  convergence: new Lane("convergence"),
  trust: new Lane("trust"),
};

/** The case that the tab opened with after a crash. */
let suspect: Case | undefined;

export function holdBack(document: Case | undefined): void {
  suspect = document;
}

export function place(lane: Lane, order: Order): void {
  if (showStored(useCaseStore.getState().document!, lanes, lane, order)) return;
  if (useCaseStore.getState().document === suspect) lane.hold(order);
  else lane.submit(order);
}

export function cancelRuns(): void {
  for (const lane of Object.values(lanes)) lane.cancel();
}

/** Starts what was held back, or was cancelled. */
export function runAnyway(): void {
  const runs = useRuns.getState();
  suspect = undefined;
  for (const name of Object.keys(lanes) as LaneName[]) {
    if (isWaiting(runs[name])) lanes[name].insist();
  }
}
