// A new penalty or new boundary data change no window, and splitting changes only those of the new elements.
import type { Estimate } from "../../../micro/estimator.ts";
import type { RunContext } from "../../study.ts";
import type { Sites } from "../changing.ts";
import type { WindowTable } from "../window-table.ts";

/** The keys of a case on which no window depends. */
const OF_THE_PART = new Set([
  "macro",
  "probes",
  "cut",
  "exact",
  "compare",
  "title",
  "notes",
  "demo",
  "checks",
  "drafts",
]);
/** The page solves a coarse preview by turns with the case itself. */
const MATERIALS_KEPT = 2;
/** Those of earlier meshes stay too, for undo and for the preview, until there are more than this. */
const WINDOWS_KEPT = 50_000;

/** By the rest of the case, and then by material and point. */
type Shelf = Map<string, Map<string, Estimate>>;

/** Fills in the windows that earlier runs solved at the same points. Call what it returns once the table is full. */
export function recallWindows(
  table: WindowTable,
  { points, numbers }: Sites,
  { memo, pool }: Pick<RunContext, "memo" | "pool">,
): (() => void) | undefined {
  const { document } = table.materials;
  const { sampling, dimension: d } = document;
  // An interpolated or reduced tensor depends on where the other windows are.
  const apart = !sampling.interpolate && sampling.model !== "reduced-basis";
  if (!sampling.reuse || !apart || pool.shards) return undefined;

  const shelf = memo.value<Shelf>("windows of the last runs", () => new Map());
  const subject = JSON.stringify(Object.entries(document).filter(([key]) => !OF_THE_PART.has(key)));
  const wanted = new Set<string>();
  for (const material of new Set(numbers)) {
    for (const window of table.pendingOf(material)) {
      const key = `${material} ${table.centres[window]}`;
      const known = shelf.get(subject)?.get(key);
      wanted.add(key);
      if (known) table.record({ windows: [window] }, [known]);
    }
  }

  return () => {
    const kept = shelf.get(subject) ?? new Map<string, Estimate>();
    if (kept.size > Math.max(WINDOWS_KEPT, wanted.size)) kept.clear();
    numbers.forEach((material, point) => {
      const key = `${material} ${points.coordinates.subarray(point * d, (point + 1) * d)}`;
      if (wanted.has(key)) kept.set(key, table.estimateOf(point));
    });
    shelf.delete(subject);
    shelf.set(subject, kept);
    for (const old of [...shelf.keys()].slice(0, -MATERIALS_KEPT)) shelf.delete(old);
  };
}
