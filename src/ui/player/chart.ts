// What the player's canvases share: a pen, the theme's colours, and axes.
import { type RefObject, useLayoutEffect } from "react";
import { brief } from "../../base/text.ts";
import { useView } from "../state/view-store.ts";
import { useSize } from "../viewport/use-stage.ts";
import { type Span, ticksOf } from "./curves.ts";

export type Pen = CanvasRenderingContext2D;

/** In pixels of the page. */
export interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Tick {
  /** From 0 to 1, rightwards or upwards. */
  share: number;
  text: string;
}

export const FONT = "12px system-ui, sans-serif";

export function ink(name: "text" | "muted" | "line" | "border" | "canvas" | "accent"): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function shareOf(value: number, [from, to]: Span): number {
  return (value - from) / (to - from);
}

export function valueOf(share: number, [from, to]: Span): number {
  return from + share * (to - from);
}

export function roundTicks(span: Span, count: number): Tick[] {
  const values = ticksOf(span, count);
  const distinct = values.every((value) => Number(brief(value)) === value);
  return values.map((value) => ({
    share: shareOf(value, span),
    text: (distinct ? brief(value) : String(value)).replace(/^-/, "−"),
  }));
}

/** The numbers and names under and to the left of an area, and with `grid` lines across it. */
export function drawAxes(pen: Pen, area: Area, ticks: [Tick[], Tick[]], names: [string, string], grid: boolean): void {
  const { left, top, width, height } = area;
  const bottom = top + height;
  const [muted, line] = [ink("muted"), ink(grid ? "line" : "border")];
  Object.assign(pen, { font: FONT, fillStyle: muted, strokeStyle: line, lineWidth: 1, textBaseline: "middle" });
  pen.beginPath();
  pen.textAlign = "center";
  for (const { share, text } of ticks[0]) {
    const x = Math.round(left + share * width) + 0.5;
    pen.moveTo(x, grid ? top : bottom);
    pen.lineTo(x, bottom + 3);
    pen.fillText(text, x, bottom + 11);
  }
  pen.textAlign = "right";
  for (const { share, text } of ticks[1]) {
    const y = Math.round(bottom - share * height) + 0.5;
    pen.moveTo(left - 3, y);
    pen.lineTo(grid ? left + width : left, y);
    pen.fillText(text, left - 6, y, left - 20);
  }
  pen.stroke();
  Object.assign(pen, { fillStyle: ink("text"), textAlign: "center" });
  pen.fillText(names[0], left + width / 2, bottom + 25, width);
  pen.save();
  pen.translate(8, top + height / 2);
  if (names[1].length > 2) pen.rotate(-Math.PI / 2);
  pen.fillText(names[1], 0, 0, height);
  pen.restore();
}

/** In memory and not on the graphics card, where long broad lines are slow and would hold up the fields. */
export function penOf(canvas: HTMLCanvasElement): Pen {
  return canvas.getContext("2d", { willReadFrequently: true })!;
}

/** Draws anew when `draw`, the canvas's size or the theme changes. Gives that size. */
export function useCanvas(
  canvas: RefObject<HTMLCanvasElement | null>,
  draw: (pen: Pen, width: number, height: number) => void,
): number[] {
  const [width, height] = useSize(canvas);
  const theme = useView((view) => view.theme);
  useLayoutEffect(() => {
    if (width === 0 || height === 0) return;
    const target = canvas.current!;
    // A presentation magnifies the page.
    const density = Math.min(2, (devicePixelRatio * target.getBoundingClientRect().width) / width);
    const [across, down] = [Math.round(density * width), Math.round(density * height)];
    if (target.width !== across || target.height !== down) Object.assign(target, { width: across, height: down });
    const pen = penOf(target);
    pen.setTransform(density, 0, 0, density, 0, 0);
    pen.clearRect(0, 0, width, height);
    draw(pen, width, height);
  }, [canvas, draw, width, height, theme]);
  return [width, height];
}

/** Where a pointer is on the element that listens to it, in that element's own pixels. */
export function spotOf(event: { currentTarget: HTMLElement; clientX: number; clientY: number }): [number, number] {
  const { left, top, width } = event.currentTarget.getBoundingClientRect();
  const scale = event.currentTarget.clientWidth / width;
  return [scale * (event.clientX - left), scale * (event.clientY - top)];
}
