import { type PointerEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { clamp } from "../../base/arrays.ts";
import { briefPoint } from "../../base/text.ts";
import type { LocalOrders } from "../../studies/converge/order-map.ts";
import type { OrderMap } from "../../studies/result.ts";
import { cssGradient, VIRIDIS } from "../colours.ts";

/** The colours run this far past the expected order. */
const HEADROOM = 1.25;
/** A line is drawn as a strip of this shape. */
const STRIP = 20;
const HEIGHT = 160;

interface Props {
  map: OrderMap;
  figures: LocalOrders;
  /** "stress" or "flux". */
  quantity: string;
  dimension: number;
}

function doubtAbout({ median, nested }: LocalOrders, expected: number): string {
  if (median < expected / 4)
    return " It hardly settles anywhere: the meshes are too coarse, or pixels turn curves into stairs.";
  return nested ? "" : " The meshes are not nested, so the map scatters.";
}

export function OrderPicture({ map, figures, quantity, dimension }: Props): ReactElement {
  const { axes, orders, expected } = map;
  const [width, height = 1] = axes.map(({ pixels }) => pixels);
  const top = HEADROOM * expected;
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointed, setPointed] = useState<string>();

  useEffect(() => {
    const image = new ImageData(width, height);
    orders.forEach((order, pixel) => {
      if (Number.isNaN(order)) return;
      const colour = 4 * Math.round(255 * clamp(order / top, 0, 1));
      const row = height - 1 - Math.floor(pixel / width);
      image.data.set(VIRIDIS.subarray(colour, colour + 4), 4 * (row * width + (pixel % width)));
    });
    canvas.current!.getContext("2d")?.putImageData(image, 0, 0);
  }, [orders, width, height, top]);

  function point({ clientX, clientY, currentTarget }: PointerEvent<HTMLCanvasElement>): void {
    const box = currentTarget.getBoundingClientRect();
    const shares = [(clientX - box.left) / box.width, (box.bottom - clientY) / box.height];
    const [i, j = 0] = axes.map(({ pixels }, k) => clamp(Math.floor(shares[k] * pixels), 0, pixels - 1));
    const place = briefPoint(axes.map(({ from, to }, k) => Number((from + shares[k] * (to - from)).toPrecision(3))));
    const order = orders[j * width + i];
    setPointed(Number.isNaN(order) ? undefined : `${order.toFixed(2)} at ${place}.`);
  }

  const title = `Local order of the recovered ${quantity}`;
  const summary = `Median ${figures.median.toFixed(2)} (expected ${expected}); least ${figures.least.toFixed(2)}, at ${briefPoint(figures.leastAt)}.`;
  const aspect = axes.length > 1 ? width / height : STRIP;
  return (
    <figure className="order-map">
      <canvas
        ref={canvas}
        width={width}
        height={height}
        style={{ aspectRatio: aspect, width: HEIGHT * aspect }}
        role="img"
        aria-label={`${title}. ${summary}`}
        onPointerMove={point}
        onPointerLeave={() => setPointed(undefined)}
      />
      <figcaption>
        <b>
          {title}
          {dimension === 3 && `, in the middle ${axes.map(({ axis }) => "xyz"[axis]).join("")} plane`}
        </b>
        <div className="order-scale" aria-hidden>
          <div style={{ background: cssGradient(VIRIDIS) }} />
          {Array.from({ length: expected + 1 }, (_, order) => (
            <span key={order} style={{ left: `${(100 * order) / top}%` }}>
              {order}
            </span>
          ))}
        </div>
        <p className="help">
          {pointed ?? summary}
          {doubtAbout(figures, expected)}
        </p>
      </figcaption>
    </figure>
  );
}
