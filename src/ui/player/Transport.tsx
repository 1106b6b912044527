import { Pause, Play } from "lucide-react";
import { type CSSProperties, type ReactElement, type ReactNode, useEffect, useEffectEvent } from "react";
import type { Result } from "../../studies/result.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { isArriving } from "../state/choices.ts";
import { type Clock, useView } from "../state/view-store.ts";
import "../styles/player.css";
import { TIME } from "./curves.ts";
import { advance, SPEEDS } from "./playback.ts";
import { goTo, setClock, setPlayer, setPlaying, usePlayer } from "./player-store.ts";

const SPEED_CHOICES = SPEEDS.map((value) => ({ value, label: `${value}×` }));

interface Props {
  clock: Clock;
  times: readonly number[];
  axis?: Result["timeAxis"];
  /** The number of the last frame that is there, if some are not. */
  arrived?: number;
  /** More frames are on their way. */
  growing?: boolean;
  autoplay?: boolean;
  /** Further buttons. */
  children?: ReactNode;
}

/** Play, pause, speed and the slider of one clock. */
export function Transport(props: Props): ReactElement {
  const { clock, times, axis = TIME, growing = false, autoplay = false, children } = props;
  const last = times.length - 1;
  const { arrived = last } = props;
  const frame = useView(({ clocks }) => Math.min(arrived, Math.round(clocks[clock] * last)));
  const playing = usePlayer((player) => player.playing[clock]);
  const speed = usePlayer((player) => player.speeds[clock]);

  useEffect(() => {
    if (!autoplay) return undefined;
    // A link that names a moment opens on it.
    const held = isArriving() && useView.getState().clocks[clock] < 1;
    setPlaying(clock, !held && !matchMedia("(prefers-reduced-motion: reduce)").matches);
    return () => setPlaying(clock, false);
  }, [autoplay, clock]);

  const start = useEffectEvent(() =>
    frame < arrived || (growing && useView.getState().clocks[clock] < 1) ? frame : 0,
  );
  const tick = useEffectEvent((position: number, seconds: number) => {
    const next = advance(position, seconds, speed, { last, arrived, growing });
    if (last > 0 && usePlayer.getState().playing[clock]) setClock(clock, Math.min(arrived, Math.floor(next)) / last);
    return next;
  });
  useEffect(() => {
    if (!playing) return undefined;
    let position = start();
    let before: number | undefined;
    let request = requestAnimationFrame(function onward(now) {
      position = tick(position, (now - (before ?? now)) / 1000);
      before = now;
      request = requestAnimationFrame(onward);
    });
    return () => cancelAnimationFrame(request);
  }, [playing]);

  const toggle = (): void => setPlaying(clock, !playing);
  const shares = { "--played": `${(100 * frame) / (last || 1)}%`, "--arrived": `${(100 * arrived) / (last || 1)}%` };
  return (
    <div className="time-slider">
      <IconButton icon={playing ? Pause : Play} label={playing ? "Pause" : "Play"} onClick={toggle} />
      <input
        type="range"
        aria-label={axis.name}
        aria-valuetext={figure(times[frame])}
        title="Arrow keys step by a frame; Space plays and pauses"
        style={shares as CSSProperties}
        min={0}
        max={last}
        value={frame}
        onChange={(event) => {
          const wanted = Number(event.target.value);
          // Beyond the newest frame is the end of the clock, which follows the run.
          goTo(clock, wanted > arrived ? last : wanted, last);
        }}
        onKeyDown={(event) => {
          if (event.key !== " ") return;
          event.preventDefault();
          toggle();
        }}
      />
      <span>
        {axis.symbol} = {figure(times[frame])}
      </span>
      <Menu
        label="Playing speed"
        choices={SPEED_CHOICES}
        value={speed}
        onChange={(value) => setPlayer(({ speeds }) => ({ speeds: { ...speeds, [clock]: value } }))}
      />
      {children}
    </div>
  );
}
