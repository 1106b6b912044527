// A browser takes the address to come back to before the page hears that it is left, so the latest edits may be missing
// from that address. The page leaves them in the tab's own storage.
import { embedded } from "./embedding.ts";

const KEY = "homlab:farewell";

function presentEntry(): string | undefined {
  return (history.state as { id?: string } | null)?.id;
}

export function leaveFarewell(fragment: string): void {
  try {
    if (!embedded) sessionStorage.setItem(KEY, JSON.stringify({ entry: presentEntry(), fragment }));
  } catch {
    // The autosave is tried as well.
  }
}

/** The fragment that was left, if this page is the return of the one that left it. It is given only once. */
export function takeFarewell(): string | undefined {
  if (embedded) return undefined;
  try {
    const { entry, fragment } = JSON.parse(sessionStorage.getItem(KEY)!) as { entry?: string; fragment: string };
    sessionStorage.removeItem(KEY);
    const [arrival] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return arrival?.type === "reload" || (entry && entry === presentEntry()) ? fragment : undefined;
  } catch {
    return undefined;
  }
}
