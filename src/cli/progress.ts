// Progress on standard error: a bar on a terminal, and a plain line now and then in a log.
import { clamp } from "../base/arrays.ts";
import type { Progress } from "../studies/study.ts";

const BAR_WIDTH = 24;
const INTERVAL_MS = { bar: 100, log: 1000 };
const CLEAR_LINE = "\r\u001B[K";

function clock(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Stays short of the last column, since a line that wraps cannot be drawn over. */
export function barLine({ share, label }: Progress, seconds: number, columns: number): string {
  const part = clamp(share || 0, 0, 1);
  const width = Math.min(BAR_WIDTH, columns >> 2);
  const bar = "█".repeat(Math.floor(part * width)).padEnd(width, "░");
  const left = part > 0.02 && part < 1 && seconds > 1 ? `, ${clock(seconds * (1 / part - 1))} left` : "";
  return `${bar} ${String(Math.floor(100 * part)).padStart(3)} %  ${label}${left}`.slice(0, columns - 1);
}

/** Shows the progress that `work` reports, and leaves a terminal's line clean. */
export async function withProgress<T>(work: (onProgress: (progress: Progress) => void) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const terminal = stderr.isTTY && process.env.TERM !== "dumb";
  let stage = { start: performance.now(), share: 0 };
  let due = terminal ? 0 : stage.start + INTERVAL_MS.log;
  const onProgress = (progress: Progress): void => {
    const now = performance.now();
    // A share that falls belongs to a new stage, which has a pace of its own.
    stage = { start: progress.share < stage.share ? now : stage.start, share: progress.share };
    if (now < due) return;
    due = now + (terminal ? INTERVAL_MS.bar : INTERVAL_MS.log);
    if (terminal) stderr.write(CLEAR_LINE + barLine(progress, (now - stage.start) / 1000, stderr.columns || 80));
    else stderr.write(`${progress.label} (${Math.floor(100 * progress.share)} %)\n`);
  };
  try {
    if (terminal) onProgress({ share: 0, label: "Solving" });
    return await work(onProgress);
  } finally {
    if (terminal) stderr.write(CLEAR_LINE);
  }
}
