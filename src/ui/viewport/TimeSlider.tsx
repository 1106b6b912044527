import { Pause, Play } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { isArriving } from "../state/choices.ts";
import { type Clock, setView, useView } from "../state/view-store.ts";

/** A film takes about this long to play, and then rests on its last frame for a fifth of that. */
const PLAY_MS = 5000;

/** The frame that a clock points at, of `count` frames. */
export function useFrame(clock: Clock, count: number): number {
  return useView((view) => Math.max(0, Math.round(view.clocks[clock] * (count - 1))));
}

function setClock(clock: Clock, share: number): void {
  setView(({ clocks }) => ({ clocks: { ...clocks, [clock]: share } }));
}

export function TimeSlider({
  clock,
  times,
  autoplay = false,
}: {
  clock: Clock;
  times: readonly number[];
  autoplay?: boolean;
}): ReactElement {
  const frame = useFrame(clock, times.length);
  // A link that names a moment opens on it.
  const held = isArriving() && useView.getState().clocks[clock] < 1;
  const [playing, setPlaying] = useState(autoplay && !held && !matchMedia("(prefers-reduced-motion: reduce)").matches);
  useEffect(() => {
    if (!playing) return undefined;
    const start = performance.now() - (useView.getState().clocks[clock] % 1) * PLAY_MS;
    const timer = setInterval(() => setClock(clock, Math.min(1, ((performance.now() - start) / PLAY_MS) % 1.2)), 40);
    return () => clearInterval(timer);
  }, [playing, clock]);

  function scrub(next: number): void {
    setPlaying(false);
    setClock(clock, next / (times.length - 1));
  }

  return (
    <div className="time-slider">
      <IconButton
        icon={playing ? Pause : Play}
        label={playing ? "Pause" : "Play"}
        onClick={() => setPlaying(!playing)}
      />
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={figure(times[frame])}
        min={0}
        max={times.length - 1}
        value={frame}
        onChange={(event) => scrub(Number(event.target.value))}
      />
      <span>t = {figure(times[frame])}</span>
    </div>
  );
}
