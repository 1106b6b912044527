import { extent } from "../../src/base/arrays.ts";
import type { Result } from "../../src/studies/result.ts";
import { seriesColour } from "../../src/ui/colours.ts";
import { type Canvas, SIZE } from "./canvas.ts";

const MARGIN = 22;
/** With more envelopes than this, the swings under them are left out. */
const CROWD = 3;
const GREY = 0x8994a6;

/** The result's first plot, without labels. Where it has envelopes, they set the scale. */
export function drawCurves(canvas: Canvas, { plots: [plot], series }: Result<object>): void {
  const plotted = series.filter((own) => own.plot === plot.id);
  const all = plotted.every(({ part }) => part) ? plotted : plotted.filter(({ part }) => !part);
  const envelopes = all.filter(({ role, x }) => role === "envelope" && x.length > 1);
  const hasEnvelopes = envelopes.length > 0;
  const curves = (envelopes.length > CROWD ? envelopes : all)
    .filter(({ role }) => !(plot.logY && role === "guide"))
    .map(({ x, y, role = "data", group }, index) => ({
      role,
      colour: role === "guide" ? GREY : Number.parseInt(seriesColour(group ?? index).slice(1), 16),
      points: x
        .map((own, at) => [plot.logX ? Math.log(own) : own, plot.logY ? Math.log(y[at]) : y[at]])
        .filter((point) => point.every(Number.isFinite)),
    }));
  const leading = curves.filter(({ role }) => !hasEnvelopes || role === "envelope").flatMap(({ points }) => points);
  const ranges = [0, 1].map((axis) => extent(leading.map((point) => point[axis])));
  const sharesOf = (point: number[]): number[] => ranges.map(([low, high], axis) => (point[axis] - low) / (high - low));
  const span = SIZE - 2 * MARGIN;
  const placed = ([across, up]: number[]): number[] => [MARGIN + span * across, SIZE - MARGIN - span * Math.max(0, up)];

  const corner = [MARGIN - 8, SIZE - MARGIN + 8];
  canvas.line(corner, [MARGIN - 8, MARGIN - 8], 2, GREY);
  canvas.line(corner, [SIZE - MARGIN + 8, SIZE - MARGIN + 8], 2, GREY);
  for (const { role, colour, points } of curves) {
    const width = role === "guide" ? 2 : hasEnvelopes && role !== "envelope" ? 1.2 : 4;
    const path = points.map(sharesOf).filter(([across]) => across <= 1);
    path.map(placed).forEach((point, at, drawn) => {
      if (role === "points") canvas.line(point, point, 10, colour);
      else canvas.line(drawn[at - 1] ?? point, point, width, colour);
    });
  }
}
