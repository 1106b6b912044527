// The structure's film as a video file: its curves or its field, as they are shown.
import { flushSync } from "react-dom";
import { fileStem } from "../../io/export/catalogue.ts";
import { download } from "../download.ts";
import { figure } from "../format.ts";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";
import { dressingOf, imageOf, snapshotOf } from "../viewport/save-picture.ts";
import { stageOn } from "../viewport/use-stage.ts";
import { ink, type Pen, penOf } from "./chart.ts";
import { lastArrived } from "./clock.ts";
import { TIME } from "./curves.ts";
import { drawCurves, drawLegend, plotArea, type Scene } from "./draw-curves.ts";
import { rateOf } from "./playback.ts";
import { goTo, setClock, usePlayer } from "./player-store.ts";
import { encode, type Footage } from "./video.ts";

/** The video's longer side in pixels, and the size at which curves are laid out before they are scaled to that. */
const LONGER_SIDE = 1280;
const PLOT = { width: 800, height: 450 };

/** A canvas for a picture of this size, and what begins each frame on it. */
function blankFootage(width: number, height: number): { pen: Pen; density: number; wipe(): void } {
  const density = LONGER_SIDE / Math.max(width, height);
  const even = (side: number): number => 2 * Math.round((density * side) / 2);
  const canvas = Object.assign(document.createElement("canvas"), { width: even(width), height: even(height) });
  const pen = penOf(canvas);
  pen.scale(density, density);
  function wipe(): void {
    pen.fillStyle = ink("canvas");
    pen.fillRect(0, 0, width + 1, height + 1);
  }
  return { pen, density, wipe };
}

function stamp(pen: Pen, text: string, right: number, middle: number): void {
  const font = "600 14px system-ui, sans-serif";
  Object.assign(pen, { font, fillStyle: ink("text"), textAlign: "left", textBaseline: "middle" });
  pen.fillText(text, right - 110, middle, 104);
}

function footageOfCurves(scene: Scene, captionOf: (frame: number) => string): Footage {
  const { width, height } = PLOT;
  const { pen, wipe } = blankFootage(width, height);
  function paint(frame: number): void {
    wipe();
    drawCurves(pen, scene, frame, plotArea(width, height, drawLegend(pen, scene, 56, width - 110)));
    stamp(pen, captionOf(frame), width, 16);
  }
  return { canvas: pen.canvas, paint };
}

/** Takes what the viewport shows, so the clock must be at the frame. */
function footageOfField(surface: HTMLElement, captionOf: (frame: number) => string): Footage {
  const stage = stageOn(surface);
  if (!stage) throw new Error("This browser has no WebGL 2, so it cannot draw the field.");
  const { clientWidth: width, clientHeight: height } = surface;
  const fullHeight = Number(dressingOf(surface).getAttribute("height"));
  const { pen, density, wipe } = blankFootage(width, fullHeight);
  let dressing: { markup: string; image: HTMLImageElement } | undefined;
  async function paint(frame: number): Promise<void> {
    if (surface.clientWidth !== width || surface.clientHeight !== height)
      throw new Error("The picture changed its size during the recording.");
    const picture = snapshotOf(stage!, density);
    const parts = surface.parentElement!.querySelectorAll(".surface > svg, .colour-bar");
    const markup = Array.from(parts, (part) => part.innerHTML).join();
    if (dressing?.markup !== markup) dressing = { markup, image: await imageOf(dressingOf(surface)) };
    wipe();
    pen.drawImage(picture, 0, 0, width, height);
    pen.drawImage(dressing.image, 0, 0);
    stamp(pen, captionOf(frame), width, 16);
  }
  return { canvas: pen.canvas, paint };
}

/** Runs the clock through all frames that there are, at the chosen speed in the file, and then puts it back. */
export async function record(
  subject: Scene | HTMLElement,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<void> {
  const shown = useRuns.getState().study.shown!;
  const { times = [], timeAxis = TIME } = shown.result;
  const [count, last] = [lastArrived(shown.result) + 1, times.length - 1];
  const captionOf = (frame: number): string => `${timeAxis.symbol} = ${figure(times[frame])}`;
  const ofField = subject instanceof HTMLElement;
  const footage = ofField ? footageOfField(subject, captionOf) : footageOfCurves(subject, captionOf);
  const isShown = (): boolean => useRuns.getState().study.shown === shown;
  const before = useView.getState().clocks.study;

  async function paint(frame: number): Promise<void> {
    // Lets the page draw, and hear of a click on Stop.
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    if (!isShown()) throw new Error("The case changed during the recording.");
    onProgress(frame / count);
    if (ofField) flushSync(() => goTo("study", frame, last));
    await footage.paint(frame);
  }

  try {
    const video = await encode({ ...footage, paint }, count, rateOf(last, usePlayer.getState().speeds.study));
    const name = `${fileStem(shown.document)}-${ofField ? "field" : "curves"}`;
    download(`${name}.${video.type.split("/")[1]}`, video, video.type);
  } finally {
    if (ofField && isShown()) setClock("study", before);
  }
}
