import { type ReactElement, useMemo, useRef } from "react";
import { extent } from "../../base/arrays.ts";
import type { BoxFields } from "../../studies/result.ts";
import { VIRIDIS } from "../colours.ts";
import { type Area, drawAxes, ink, type Pen, roundTicks, useCanvas } from "../player/chart.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import type { ColourScale } from "../viewport/layers.ts";

/** The strip above the picture that holds the kernel, in pixels. */
const KERNEL_HEIGHT = 34;

/** The waves from the ends are far higher than the rest, so the colours span the kernel's window alone. */
function scaleOf({ box: { cells }, fields: [{ values }], filter }: BoxFields): ColourScale {
  const reach = (filter!.share * cells[0]) / 2;
  const inside = values.filter((_, pixel) => Math.abs((pixel % cells[0]) + 0.5 - cells[0] / 2) <= reach + 0.5);
  const [least, greatest] = extent(inside);
  const margin = greatest - least > 1e-6 * Math.abs(greatest) ? 0 : Math.abs(greatest) / 2;
  return { map: VIRIDIS, range: [least - margin, greatest + margin] };
}

function imageOf({ box: { cells }, fields: [{ values }] }: BoxFields, { map, range }: ColourScale): HTMLCanvasElement {
  const [width, height] = cells;
  const pixels = new ImageData(width, height);
  values.forEach((value, pixel) => {
    const colour = 4 * Math.round(255 * Math.max(0, Math.min(1, (value - range[0]) / (range[1] - range[0]))));
    const flipped = (height - 1 - Math.floor(pixel / width)) * width + (pixel % width);
    for (let channel = 0; channel < 4; channel++) pixels.data[4 * flipped + channel] = map[colour + channel];
  });
  const image = Object.assign(document.createElement("canvas"), { width, height });
  image.getContext("2d")!.putImageData(pixels, 0, 0);
  return image;
}

/** The kernel and its window, and the corners that a signal from the ends could have reached. */
function drawGuides(pen: Pen, { left, top, width, height }: Area, { box, filter, speed }: BoxFields): void {
  const { share, profile } = filter!;
  const [bottom, right, from] = [top + height, left + width, left + (width * (1 - share)) / 2];
  const reach = (width * speed! * box.size[1]) / box.size[0];
  Object.assign(pen, { fillStyle: "#10141c70", strokeStyle: "#fff", lineWidth: 1.5 });
  for (const [end, front] of [
    [left, left + reach],
    [right, right - reach],
  ]) {
    pen.fill(new Path2D(`M${end} ${bottom}L${front} ${top}H${end}Z`));
    pen.setLineDash([5, 4]);
    pen.stroke(new Path2D(`M${end} ${bottom}L${front} ${top}`));
  }
  pen.setLineDash([]);
  pen.strokeRect(from, top + 1, width * share, height - 2);

  const [least, greatest] = extent([0, ...profile]);
  const points = profile.map((value, at) => [
    from + (width * share * at) / (profile.length - 1),
    top - 3 - ((KERNEL_HEIGHT - 6) * (value - least)) / (greatest - least),
  ]);
  Object.assign(pen, { strokeStyle: ink("accent"), fillStyle: ink("muted"), textAlign: "left" });
  pen.stroke(new Path2D(`M${points.join("L")}`));
  pen.fillText("Kernel", from + width * share + 5, top - 9);
}

/** The flux of one micro problem over its box in space and time. */
export function FluxPicture({ fields }: { fields: BoxFields }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const scale = useMemo(() => scaleOf(fields), [fields]);
  const image = useMemo(() => imageOf(fields, scale), [fields, scale]);
  useCanvas(canvas, (pen, width, height) => {
    const { origin, size } = fields.box;
    const area = { left: 44, top: KERNEL_HEIGHT, width: Math.max(1, width - 52), height: height - KERNEL_HEIGHT - 33 };
    pen.imageSmoothingQuality = "high";
    pen.drawImage(image, area.left, area.top, area.width, area.height);
    const across = roundTicks([origin[0], origin[0] + size[0]], area.width / 70);
    drawAxes(pen, area, [across, roundTicks([0, size[1]], area.height / 35)], ["(x − x′)/ε", "t/ε"], false);
    drawGuides(pen, area, fields);
  });
  return (
    <>
      <div className="flux-picture">
        <canvas ref={canvas} role="img" aria-label="The micro flux against place and time, under its kernel" />
      </div>
      <ColourBar label={fields.fields[0].label} scale={scale} />
    </>
  );
}
