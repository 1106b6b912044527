// A mark stands in the tab's own storage while solvers run. Leaving the page removes it, so only a crash leaves it there.
import { embedded } from "./embedding.ts";
import { useRuns } from "./run-store.ts";

const KEY = "homlab:solving";

function mark(solving: boolean): void {
  try {
    if (solving) sessionStorage.setItem(KEY, "1");
    else sessionStorage.removeItem(KEY);
  } catch {
    // Without storage a crash goes unnoticed.
  }
}

function isMarked(): boolean {
  try {
    return sessionStorage.getItem(KEY) !== null;
  } catch {
    return false;
  }
}

/** Starts to keep the mark, and tells whether this tab crashed in a run just before. */
export function watchForCrash(): boolean {
  // The frames of one tab share its storage, so an embed would take a neighbour's run for a crash of its own.
  if (embedded) return false;
  const crashed = isMarked();
  let solving = crashed;
  useRuns.subscribe((runs) => {
    const now = Object.values(runs).some(({ status }) => status === "running");
    if (now !== solving) mark((solving = now));
  });
  addEventListener("pagehide", () => mark((solving = false)));
  return crashed;
}
