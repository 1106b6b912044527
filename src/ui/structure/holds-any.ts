import type { Selection } from "./editor-store.ts";

/** An empty selection needs no card, nor the code of one. */
export function holdsAny({ edges, shape, refinement }: Selection): boolean {
  return edges.length > 0 || shape !== undefined || refinement !== undefined;
}
