// The bases that this thread has made. Each follows from its key alone, so keeping it changes no result.
import { sum } from "../../base/arrays.ts";
import type { OfflineBasis } from "./offline.ts";

export interface Stored {
  basis: OfflineBasis;
  /** What the offline stage took. */
  seconds: number;
}

const MOST = { bytes: 200e6, bases: 16 };

/** The one that was used last comes last. */
const stored = new Map<string, Stored>();

function bytesOf([key, { basis }]: [string, Stored]): number {
  const arrays = [...basis.sampled.fields, ...basis.system.representers.map(({ coordinates }) => coordinates)];
  // The last part stands for the mesh and its sites, which the weights may hold on to.
  return (
    key.length + sum(arrays.map(({ byteLength }) => byteLength)) + basis.stability.spectrum.bytes + 200 * basis.unknowns
  );
}

export function recallBasis(key: string): Stored | undefined {
  const found = stored.get(key);
  if (found && stored.delete(key)) stored.set(key, found);
  return found;
}

export function keepBasis(key: string, entry: Stored): void {
  stored.set(key, entry);
  while (stored.size > MOST.bases || (stored.size > 1 && sum([...stored].map(bytesOf)) > MOST.bytes))
    stored.delete(stored.keys().next().value!);
}

export function forgetBases(): void {
  stored.clear();
}
