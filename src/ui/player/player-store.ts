import { create } from "zustand";
import { useCaseStore } from "../state/case-store.ts";
import { type Clock, setView, useView } from "../state/view-store.ts";
import type { Span } from "./curves.ts";

interface PlayerState {
  playing: Record<Clock, boolean>;
  speeds: Record<Clock, number>;
  /** The names of the curves that are switched off. */
  hidden: string[];
  /** The part of the line that is shown, if not all of it. */
  zoom: Span | undefined;
  /** The curves of a bar take the whole stage. */
  enlarged: boolean;
}

const AT_FIRST: PlayerState = {
  playing: { study: false, probe: false },
  speeds: { study: 1, probe: 1 },
  hidden: [],
  zoom: undefined,
  enlarged: false,
};

export const usePlayer = create<PlayerState>(() => AT_FIRST);

export const setPlayer = usePlayer.setState;

// An edit leaves the film playing; another case does not.
useCaseStore.subscribe((state, before) => state.opening !== before.opening && setPlayer(AT_FIRST));

export function setPlaying(clock: Clock, on: boolean): void {
  if (usePlayer.getState().playing[clock] !== on)
    setPlayer(({ playing }) => ({ playing: { ...playing, [clock]: on } }));
}

export function setClock(clock: Clock, share: number): void {
  const { clocks } = useView.getState();
  if (clocks[clock] !== share) setView({ clocks: { ...clocks, [clock]: share } });
}

/** Stops at a frame, of those from 0 to `last`. */
export function goTo(clock: Clock, frame: number, last: number): void {
  setPlaying(clock, false);
  setClock(clock, last > 0 ? frame / last : 1);
}
