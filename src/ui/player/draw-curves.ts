// One frame of the moving plot, for the screen and for a video. Plotly would take too long over each.
import { channelsOf } from "../channels.ts";
import { seriesColour } from "../colours.ts";
import { type Area, drawAxes, FONT, ink, type Pen, roundTicks, shareOf } from "./chart.ts";
import { type Curve, type Curves, frameOf, heightsOf, type Span, spanOf } from "./curves.ts";

const DASHES = [
  [7, 5],
  [2, 4],
  [10, 4, 2, 4],
];

export interface Stroke {
  curve: Curve;
  colour: string;
  width: number;
  opacity: number;
  dashes: number[];
}

/** What stays the same from frame to frame. */
export interface Scene {
  film: Curves;
  /** Of all curves, and of those that are switched on. */
  legend: Stroke[];
  strokes: Stroke[];
  span: Span;
  heights: Span;
  /** The medium along the span as one row of pixels, to lie behind the curves. */
  backdrop?: HTMLCanvasElement;
}

function lightened(colour: string): string {
  const channels = channelsOf(colour).map((channel) => Math.round(channel + 0.3 * (255 - channel)));
  return `rgb(${channels.join(" ")})`;
}

/** Curves that agree must all stay in sight: the first is broad and pale, the last solid, the others dashed on top. */
function strokesOf(curves: readonly Curve[], dark: boolean): Stroke[] {
  return curves.map((curve, index) => {
    const own = curve.group === undefined ? "#7c8796" : seriesColour(curve.group);
    const colour = dark ? lightened(own) : own;
    if (index === curves.length - 1) return { curve, colour, width: 2, opacity: 1, dashes: [] };
    if (index === 0) return { curve, colour, width: 5, opacity: 0.5, dashes: [] };
    return { curve, colour, width: 2, opacity: 1, dashes: DASHES[(index - 1) % DASHES.length] };
  });
}

export function sceneOf(film: Curves, hidden: readonly string[], zoom: Span | undefined, dark: boolean): Scene {
  const legend = strokesOf(film.curves, dark);
  const strokes = legend.filter(({ curve }) => !hidden.includes(curve.name));
  const heights = heightsOf(strokes.length > 0 ? strokes.map(({ curve }) => curve) : film.curves);
  return { film, legend, strokes, span: spanOf(film.curves, zoom), heights };
}

export function plotArea(width: number, height: number, top = 6): Area {
  return { left: 56, top, width: Math.max(1, width - 72), height: Math.max(1, height - top - 34) };
}

function stroke(pen: Pen, { colour, width, opacity, dashes }: Stroke): void {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity, lineJoin: "round" });
  pen.setLineDash(dashes);
  pen.stroke();
}

function trace(pen: Pen, curve: Curve, frame: number, { span, heights }: Scene, area: Area): void {
  const { x, order } = curve;
  const values = frameOf(curve, frame);
  let joined = false;
  pen.beginPath();
  for (let at = 0; at < x.length; at++) {
    if (x[at + 1] < span[0] || x[at - 1] > span[1]) continue;
    const value = values[order ? order[at] : at];
    const left = area.left + area.width * shareOf(x[at], span);
    const top = area.top + area.height * (1 - shareOf(value, heights));
    const finite = Number.isFinite(value);
    if (finite && joined) pen.lineTo(left, top);
    else if (finite) pen.moveTo(left, top);
    joined = finite;
  }
}

export function drawCurves(pen: Pen, scene: Scene, frame: number, area: Area): void {
  const { film, strokes, span, heights } = scene;
  const [across, up] = [roundTicks(span, area.width / 90), roundTicks(heights, area.height / 45)];
  if (scene.backdrop) {
    Object.assign(pen, { imageSmoothingEnabled: true, imageSmoothingQuality: "low" });
    pen.drawImage(scene.backdrop, area.left, area.top, area.width, area.height);
  }
  drawAxes(pen, area, [across, up], [film.xLabel, film.yLabel], true);
  pen.save();
  pen.beginPath();
  pen.rect(area.left, area.top, area.width, area.height);
  pen.clip();
  for (const own of strokes.toSorted((a, b) => a.dashes.length - b.dashes.length)) {
    trace(pen, own.curve, frame, scene, area);
    stroke(pen, own);
  }
  pen.restore();
}

/** The legend, which on the page is made of buttons. Gives the height that it took. */
export function drawLegend(pen: Pen, { strokes }: Scene, from: number, to: number): number {
  let [left, middle] = [from, 16];
  pen.save();
  Object.assign(pen, { font: FONT, fillStyle: ink("text"), textAlign: "left", textBaseline: "middle" });
  for (const own of strokes) {
    const width = 44 + pen.measureText(own.curve.name).width;
    if (left > from && left + width > to) [left, middle] = [from, middle + 18];
    pen.globalAlpha = 1;
    pen.fillText(own.curve.name, left + 30, middle);
    pen.beginPath();
    pen.moveTo(left, middle);
    pen.lineTo(left + 24, middle);
    stroke(pen, own);
    left += width;
  }
  pen.restore();
  return middle + 14;
}
