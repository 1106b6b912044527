import { cellHistory } from "../../studies/hmm/fracture/cell-history.ts";
import type { FractureFilm } from "../../studies/hmm/fracture/values.ts";
import type { Focus } from "../../studies/study.ts";

/** What opens the cell under a point, up to the last frame in which there is one. */
export function cellFocus(film: FractureFilm, at: number[]): Focus | undefined {
  const { frames } = film;
  for (let last = frames.length - 1; last >= 0; last--) {
    const history = frames[last].stage === frames[last + 1]?.stage ? undefined : cellHistory(film, last, at);
    if (history) return { at, strain: [], history };
  }
  return undefined;
}
