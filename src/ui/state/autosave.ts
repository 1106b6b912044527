// Each piece of work has its own entry in local storage, so that neither a second tab nor an opened link overwrites it.
// An entry is JSON with a title, a time and the case as a link fragment. Entries of this form must open for ever.
import { embedded } from "./embedding.ts";

const PREFIX = "homlab:work:";
const KEPT = 12;

export interface SavedWork {
  id: string;
  title: string;
  /** Milliseconds since 1970. */
  time: number;
  fragment: string;
}

function readEntry(key: string): SavedWork[] {
  try {
    const { title, time, fragment } = JSON.parse(localStorage.getItem(key)!) as SavedWork;
    return typeof fragment === "string"
      ? [{ id: key.slice(PREFIX.length), title: String(title), time: Number(time), fragment }]
      : [];
  } catch {
    return [];
  }
}

/** Newest first. */
export function savedWork(): SavedWork[] {
  if (embedded) return [];
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap(readEntry).toSorted((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

export function removeWork(id: string): void {
  try {
    localStorage.removeItem(PREFIX + id);
  } catch {
    // Storage that is closed holds nothing to remove.
  }
}

/** False if storage is full or closed, as it is to an embedded lab. */
export function saveWork({ id, ...entry }: SavedWork): boolean {
  if (embedded) return false;
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify(entry));
    for (const old of savedWork().slice(KEPT)) removeWork(old.id);
    return true;
  } catch {
    return false;
  }
}
