// The part and the cells beneath it, side by side. A click on a cluster opens the cell that it is made of.
import { type MouseEvent, type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { extent, range } from "../../base/arrays.ts";
import { Locator } from "../../fem/locate.ts";
import { meshBounds } from "../../geometry/mesh.ts";
import type { StructureFields } from "../../studies/result.ts";
import type { ClusterPicture, McaValues, ScaleNode } from "../../studies/solid/mca/values.ts";
import { channelsOf } from "../channels.ts";
import { cssGradient, seriesColour, SERIES_COLOURS, VIRIDIS } from "../colours.ts";
import { Menu } from "../controls/buttons.tsx";
import { figure } from "../format.ts";

export type Colouring = "cluster" | "strain" | "plastic";

/** Along the longer side of a picture. */
const PIXELS = 280;

/** The clusters of the part as pixels; of a 3D part, on the middle plane across its thinnest side. */
function partPicture({ mesh, fields }: StructureFields): ClusterPicture {
  const clusters = fields.find(({ id }) => id === "cluster")?.values ?? [];
  const { min, max } = meshBounds(mesh);
  const sides = max.map((end, axis) => end - min[axis]);
  const across = mesh.dimension === 3 ? sides.lastIndexOf(Math.min(...sides)) : 2;
  const axes = range(3).filter((axis) => axis !== across);
  const period = axes.map((axis) => sides[axis]);
  const shape = period.map((side) => Math.max(1, Math.round((PIXELS * side) / Math.max(...period))));
  const locator = new Locator(mesh);
  const point = min.map((start, axis) => start + 0.499 * sides[axis]);
  const labels = range(shape[0] * shape[1]).map((pixel) => {
    [pixel % shape[0], Math.floor(pixel / shape[0])].forEach((place, k) => {
      point[axes[k]] = min[axes[k]] + ((place + 0.5) / shape[k]) * period[k];
    });
    return (clusters[locator.locate(point)?.cell ?? -1] ?? 0) - 1;
  });
  return { name: "The part", period, shape, labels };
}

function coloursOf(node: ScaleNode, colouring: Colouring): number[][] {
  if (colouring === "cluster")
    return node.strain.map((_, cluster) => {
      const paleness = 0.22 * (Math.floor(cluster / SERIES_COLOURS.length) % 4);
      return [...channelsOf(seriesColour(cluster))].slice(0, 3).map((channel) => channel + paleness * (255 - channel));
    });
  const [least, greatest] = extent(node[colouring]);
  return node[colouring].map((value) => {
    const at = 4 * Math.round((255 * (value - least)) / (greatest - least || 1));
    return [...VIRIDIS.subarray(at, at + 3)];
  });
}

interface PanelProps {
  scale: number;
  picture: ClusterPicture;
  node: ScaleNode;
  colouring: Colouring;
  chosen: number;
  onChoose(cluster: number): void;
}

function Panel({ scale, picture, node, colouring, chosen, onChoose }: PanelProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { name, period, shape, labels } = picture;
  const [width, height] = period.map((side) => Math.max(1, Math.round((PIXELS * side) / Math.max(...period))));
  const labelAt = useMemo(() => {
    const place = (x: number, length: number, count: number): number =>
      Math.min(count - 1, Math.max(0, Math.floor(((x + 0.5) / length) * count)));
    return (x: number, y: number): number =>
      labels[place(x, width, shape[0]) + shape[0] * place(height - 1 - y, height, shape[1])];
  }, [labels, shape, width, height]);
  useEffect(() => {
    const colours = coloursOf(node, colouring);
    const image = new ImageData(width, height);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const label = labelAt(x, y);
        if (!colours[label]) continue;
        const hatched = label === chosen && (x + y) % 6 < 2;
        image.data.set([...(hatched ? [255, 255, 255] : colours[label]), 255], 4 * (y * width + x));
      }
    }
    canvas.current!.getContext("2d")!.putImageData(image, 0, 0);
  }, [node, colouring, chosen, labelAt, width, height]);

  function pick({ currentTarget, clientX, clientY }: MouseEvent<HTMLCanvasElement>): void {
    const box = currentTarget.getBoundingClientRect();
    const label = labelAt(((clientX - box.left) / box.width) * width, ((clientY - box.top) / box.height) * height);
    if (label >= 0 && label < node.strain.length) onChoose(label);
  }

  const limits = colouring === "cluster" ? undefined : extent(node[colouring]);
  return (
    <figure>
      <figcaption>
        <b>Scale {scale}</b> {name}
      </figcaption>
      <div className="mca-picture">
        <canvas
          ref={canvas}
          {...{ width, height }}
          role="img"
          aria-label={`Clusters of scale ${scale}`}
          onClick={pick}
        />
      </div>
      {limits && (
        <div className="mca-limits">
          {figure(limits[0], 2)}
          <i style={{ background: cssGradient(VIRIDIS) }} />
          {figure(limits[1], 2)}
        </div>
      )}
      <Menu
        label={`Cluster of scale ${scale}`}
        choices={node.strain.map((strain, value) => ({
          value,
          label: `${value + 1}: |ε| = ${figure(strain, 2)}`,
        }))}
        value={chosen}
        onChange={onChoose}
      />
    </figure>
  );
}

/** The most strained cluster that has a cell beneath it, or else the most strained of all. */
function firstChoice({ strain, beneath }: ScaleNode): number {
  const rank = (cluster: number): number => (beneath[cluster] >= 0 ? 1e9 : 0) + strain[cluster];
  return range(strain.length).reduce((best, cluster) => (rank(cluster) > rank(best) ? cluster : best));
}

export function ScalePanels({
  structure,
  values: { nodes = [], pictures = [] },
  colouring,
}: {
  structure: StructureFields;
  values: McaValues;
  colouring: Colouring;
}): ReactElement {
  const [choices, setChoices] = useState<number[]>([]);
  const ofPart = useMemo(() => partPicture(structure), [structure]);
  const opened: { node: ScaleNode; chosen: number }[] = [];
  for (let node: ScaleNode | undefined = nodes[0]; node && node.strain.length > 0;) {
    const wanted = choices[opened.length];
    const chosen: number = wanted < node.strain.length ? wanted : firstChoice(node);
    opened.push({ node, chosen });
    node = nodes[node.beneath[chosen]];
  }
  return (
    <div className="mca-scales">
      {opened.map(({ node, chosen }, level) => (
        <Panel
          key={level}
          scale={level + 1}
          picture={pictures[node.picture] ?? ofPart}
          {...{ node, chosen, colouring }}
          onChoose={(cluster) => setChoices(opened.map((own) => own.chosen).with(level, cluster))}
        />
      ))}
    </div>
  );
}
