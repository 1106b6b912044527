import { create } from "zustand";
import type { View } from "../../case/view-schema.ts";
import type { Reading } from "../../io/reading-of.ts";
import type { ReadOptions } from "../../io/reading.ts";
import { useCaseStore } from "./case-store.ts";
import { embedded, embedTheme } from "./embedding.ts";

export type Theme = "light" | "dark";

export type Clock = "study" | "probe";

/** Files as they were read, kept so that they can be read again with other choices. */
export interface Source {
  name: string;
  files: File[];
  options: ReadOptions;
  /** Absent while a raw file waits for its size. */
  reading?: Exclude<Reading, { kind: "case" }>;
  /** Why the latest choices could not be followed. */
  problem?: string;
  /** The latest choices are still being read. */
  busy?: boolean;
}

export type ShareTab = "link" | "code" | "embed";

export type Dialog =
  | { kind: "gallery" }
  | { kind: "share"; tab?: ShareTab }
  | { kind: "report" }
  | { kind: "export" }
  | { kind: "reading"; name: string; cancel(): void }
  | ({ kind: "image" | "geometry" } & Source)
  | { kind: "problem"; title: string; message: string };

/** A button in a toast. It lapses when the case changes. */
interface Offer {
  label: string;
  act(): void;
}

/** What the user is looking at, as opposed to what is solved. */
export interface ViewState {
  theme: Theme;
  dialog: Dialog | undefined;
  toast: { text: string; offer?: Offer } | undefined;
  hint: boolean;
  /** The phase that new shapes and the brush take. */
  paint: number;
  /** The row of the unit strain under which the cell's fields are shown. */
  load: number;
  /** The point of the structure whose cell is open. */
  picked: number[] | undefined;
  /** Of a flow on three scales, the place in the cell whose finer cell is open. */
  within: number[] | undefined;
  /** The point of the sweep whose box is open. */
  estimate: { method: number; R: number } | undefined;
  /** How far, from 0 to 1, the structure's film and that of the open box have run. */
  clocks: Record<Clock, number>;
  /** What the panes show, by pane and choice; see `useChoice`. */
  choices: View;
  presenting: boolean;
  /** The picture that the cell was made from, while it can still be thresholded again. */
  source: Source | undefined;
}

const THEME_KEY = "homlab:theme";

function startingTheme(): Theme {
  if (embedTheme === "light" || embedTheme === "dark") return embedTheme;
  try {
    const stored = localStorage.getItem(THEME_KEY);
    if (stored === "light" || stored === "dark") return stored;
  } catch {
    // Storage is closed to some embedded pages.
  }
  return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}

export const useView = create<ViewState>(() => ({
  theme: startingTheme(),
  dialog: undefined,
  toast: undefined,
  hint: false,
  paint: 1,
  load: 0,
  picked: undefined,
  within: undefined,
  estimate: undefined,
  clocks: { study: 1, probe: 1 },
  choices: {},
  presenting: false,
  source: undefined,
}));

export const setView = useView.setState;

document.documentElement.dataset.theme = useView.getState().theme;

/** For this visit only. */
export function showTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  setView({ theme });
}

export function toggleTheme(): void {
  const theme = useView.getState().theme === "dark" ? "light" : "dark";
  showTheme(theme);
  try {
    if (!embedded) localStorage.setItem(THEME_KEY, theme);
  } catch {
    // The choice then lasts for this visit only.
  }
}

export function toast(text: string, offer?: Offer): void {
  setView({ toast: { text, offer } });
}

export function showProblem(title: string, error: unknown): void {
  setView({ dialog: { kind: "problem", title, message: error instanceof Error ? error.message : String(error) } });
}

useCaseStore.subscribe((state, before) => {
  if (state.document !== before.document && useView.getState().toast?.offer) setView({ toast: undefined });
  if (state.opening !== before.opening)
    setView({
      picked: undefined,
      within: undefined,
      source: undefined,
      load: 0,
      paint: 1,
      hint: false,
      estimate: undefined,
      clocks: { study: 1, probe: 1 },
      choices: {},
    });
  else if (state.edited && useView.getState().hint) setView({ hint: false });
});
