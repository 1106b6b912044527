import { type ReactElement, useMemo } from "react";
import { range } from "../../base/arrays.ts";
import { brief, counted, subscript } from "../../base/text.ts";
import { countOf, type Mesh, meshBounds, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import type { SearchValues } from "../../studies/hmm/reduced/values.ts";
import { seriesColour } from "../colours.ts";

const SIDE = 150;
const MARGIN = 15;
const RADIUS = 7.5;
const NUDGES = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

interface Props {
  mesh: Mesh;
  search: SearchValues;
  /** The later picks are drawn faintly. */
  used: number;
}

/** The part, seen along an axis on which the material does not depend if it has one, with the greedy picks on it. */
export function PickMap({ mesh, search: { picks, axes }, used }: Props): ReactElement {
  const [across, up] = [...new Set([...axes, ...range(mesh.dimension)])].slice(0, 2).toSorted();
  const { place, outline, box, width, height } = useMemo(() => {
    const { min, max } = meshBounds(mesh);
    const sides = [across, up].map((axis) => (axis === undefined ? 0 : max[axis] - min[axis]));
    const scale = SIDE / Math.max(...sides);
    const at = (x: readonly number[], free: readonly number[] = []): number[] =>
      [across, up].map((axis, k) => {
        const length = axis === undefined || free.includes(axis) ? sides[k] / 2 : x[axis] - min[axis];
        return MARGIN + scale * (k === 0 ? length : sides[k] - length);
      });
    const edges = range(mesh.dimension === 2 ? countOf(mesh.facets) : 0).map(
      (facet) =>
        `M${Array.from(nodesOf(mesh.facets, facet).subarray(0, 2), (node) => at(nodeAt(mesh, node))).join("L")}`,
    );
    const round = `M${MARGIN},${MARGIN}h${scale * sides[0]}v${scale * sides[1]}h${-scale * sides[0]}z`;
    const [wide, high] = sides.map((side) => 2 * MARGIN + scale * side);
    return { place: at, outline: edges.join("") || round, box: round, width: wide, height: high };
  }, [mesh, across, up]);

  const free = range(mesh.dimension).filter((axis) => !axes.includes(axis));
  const marks: { index: number; at: number[]; load: number; x: number; y: number }[] = [];
  const isTaken = ([x, y]: number[]): boolean =>
    marks.some((mark) => Math.hypot(mark.x - x, mark.y - y) < 1.8 * RADIUS);
  picks.forEach(({ at, load }, index) => {
    // A pick that would hide an earlier one gives way towards the middle, if there is room nearby.
    const [x, y] = place(at, free);
    const [right, down] = [x < width / 2, y < height / 2].map((forwards) => (forwards ? 1.9 : -1.9) * RADIUS);
    const spot = NUDGES.map(([i, j]) => [x + i * right, y + j * down]).find((own) => !isTaken(own)) ?? [x, y];
    marks.push({ index, at, load, x: spot[0], y: spot[1] });
  });
  return (
    <svg
      className="pick-map"
      viewBox={`0 0 ${width} ${height + 8}`}
      role="img"
      aria-label={`${counted(picks.length, "greedy pick")} on the structure`}
    >
      <path className="box" d={box}>
        <title>The search looks all over the box round the part</title>
      </path>
      <path d={outline} />
      <text className="axis" x={width / 2} y={height + 3}>
        {[across, up]
          .flatMap((axis, k) => (axis === undefined ? [] : `${subscript(`x${axis + 1}`)} ${"→↑"[k]}`))
          .join("   ")}
      </text>
      {marks.toReversed().map(({ index, at, load, x, y }) => (
        <g key={index} className={index < used ? "pick" : "pick unused"}>
          <title>{`Function ${index + 1}: direction ${load + 1} at ${axes.map((axis) => `${subscript(`x${axis + 1}`)} = ${brief(at[axis])}`).join(", ")}`}</title>
          <circle cx={x} cy={y} r={RADIUS} stroke={seriesColour(load)} />
          <text x={x} y={y + 3}>
            {index + 1}
          </text>
        </g>
      ))}
    </svg>
  );
}
