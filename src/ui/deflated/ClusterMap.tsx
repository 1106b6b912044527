// A plane cell coloured by a value of each element, with the outlines of its clusters.
import { type ReactElement, useEffect, useRef } from "react";
import { countOf, type Mesh, meshBounds, outlineOf } from "../../geometry/mesh.ts";
import { VIRIDIS } from "../colours.ts";

const PIXELS = 440;

interface Props {
  mesh: Mesh;
  values: Float32Array;
  /** The value at the top of the colour map. */
  top: number;
  /** Any number that tells the clusters apart. */
  clusters?: Float32Array;
  caption: string;
}

function draw(canvas: HTMLCanvasElement, { mesh, values, top, clusters }: Omit<Props, "caption">): void {
  const { min, max } = meshBounds(mesh);
  const scale = PIXELS / Math.max(max[0] - min[0], max[1] - min[1]);
  [canvas.width, canvas.height] = [0, 1].map((axis) => Math.ceil(scale * (max[axis] - min[axis])));
  const pen = canvas.getContext("2d")!;
  const placeOf = (node: number): [number, number] => [
    scale * (mesh.coordinates[2 * node] - min[0]),
    scale * (max[1] - mesh.coordinates[2 * node + 1]),
  ];
  const outlines = new Path2D();
  const beside = new Map<string, number>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const ring = outlineOf(mesh, cell);
    // The square root shows a band of plastic strain, and not only its tip.
    const level = 4 * Math.round(255 * Math.sqrt(Math.min(1, values[cell] / top)));
    pen.fillStyle = pen.strokeStyle = `rgb(${VIRIDIS.subarray(level, level + 3).join()})`;
    pen.beginPath();
    ring.forEach((node) => pen.lineTo(...placeOf(node)));
    pen.closePath();
    pen.fill();
    pen.stroke();
    ring.forEach((from, k) => {
      const to = ring[(k + 1) % ring.length];
      const other = beside.get(`${to} ${from}`);
      beside.set(`${from} ${to}`, cell);
      if (!clusters || other === undefined || clusters[other] === clusters[cell]) return;
      outlines.moveTo(...placeOf(from));
      outlines.lineTo(...placeOf(to));
    });
  }
  pen.strokeStyle = "rgb(255 255 255 / 0.75)";
  pen.lineWidth = 1.5;
  pen.stroke(outlines);
}

export function ClusterMap({ mesh, values, top, clusters, caption }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => draw(canvas.current!, { mesh, values, top, clusters }), [mesh, values, top, clusters]);
  return (
    <figure>
      <canvas ref={canvas} role="img" aria-label={caption} />
      <figcaption>{caption}</figcaption>
    </figure>
  );
}
