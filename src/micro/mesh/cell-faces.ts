// Where a cell's mesh meets the faces of its box.
import { product, range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint, counted } from "../../base/text.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { massRule } from "../../fem/quadrature.ts";
import { Space } from "../../fem/space.ts";
import { cellTypeOf, cornerCountOf } from "../../geometry/cells.ts";
import { coincidentPoints } from "../../geometry/coincident.ts";
import { countOf, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { boundsOf, distanceToSegment, edgesOf, type Point, ringContains } from "../../geometry/polygon.ts";
import type { CellMesh } from "./cell-mesh.ts";

/** So many unpaired nodes are enough to show where the sides differ. */
const MAX_UNPAIRED = 200;

/** Per node, one bit for each face that it lies on: bit 2 · axis for the near one, the next for the far one. */
export function facesOfNodes({ mesh, period, gap }: CellMesh): Uint8Array {
  const faces = new Uint8Array(nodeCountOf(mesh));
  mesh.coordinates.forEach((x, at) => {
    const axis = at % mesh.dimension;
    faces[(at - axis) / mesh.dimension] |= (x <= gap ? 1 : x >= period[axis] - gap ? 2 : 0) << (2 * axis);
  });
  return faces;
}

/** The facets that lie on each face, in the order of those bits. */
export function facetsOnFaces({ mesh }: CellMesh, faces: Uint8Array): number[][] {
  const shared = range(countOf(mesh.facets)).map((facet) =>
    nodesOf(mesh.facets, facet).reduce((common, node) => common & faces[node], 63),
  );
  return range(2 * mesh.dimension).map((face) => range(shared.length).filter((facet) => shared[facet] & (1 << face)));
}

/** Tells whether a point, seen along the axis, lies on one of these facets. */
function coverOf({ mesh, gap }: CellMesh, facets: readonly number[], axis: number): (point: Point) => boolean {
  const flat = (point: Point): Point => [...point.toSpliced(axis, 1), 0, 0].slice(0, 2);
  const patches = facets.map((facet) => {
    const nodes = nodesOf(mesh.facets, facet);
    const corners = nodes.subarray(0, cornerCountOf(cellTypeOf(mesh.dimension - 1, nodes.length)!));
    const ring = Array.from(corners, (node) => flat(nodeAt(mesh, node)));
    return { ring, ...boundsOf(ring) };
  });
  return (point) => {
    const [x, y] = flat(point);
    return patches.some(
      ({ ring, min, max }) =>
        x >= min[0] - gap &&
        x <= max[0] + gap &&
        y >= min[1] - gap &&
        y <= max[1] + gap &&
        (ringContains(ring, x, y) || edgesOf(ring).some(([a, b]) => distanceToSegment(x, y, a, b) <= gap)),
    );
  };
}

/**
 * For each node, the one whose unknowns it shares: nodes are paired by their place. One that faces a void needs no
 * partner, but one that faces solid does.
 */
export function periodicMasters(cell: CellMesh, faces: Uint8Array): Int32Array {
  const { mesh, period, gap } = cell;
  const d = mesh.dimension;
  const outer = range(faces.length).filter((node) => faces[node] > 0);
  const wrapped = Float64Array.from(
    outer.flatMap((node) => nodeAt(mesh, node).map((x, axis) => (x >= period[axis] - gap ? x - period[axis] : x))),
  );
  const places = coincidentPoints(wrapped, d, 2 * gap);
  const masters = new Int32Array(faces.length).map((_, node) => node);
  const reached = new Uint8Array(faces.length);
  outer.forEach((node, at) => (reached[(masters[node] = outer[places.find(at)])] |= faces[node]));

  const unpaired = new Set<number>();
  facetsOnFaces(cell, faces).forEach((facets, face) => {
    const lonely = outer.filter((node) => faces[node] & (1 << (face ^ 1)) && !(reached[masters[node]] & (1 << face)));
    const covers = lonely.length > 0 && coverOf(cell, facets, face >> 1);
    for (const node of lonely)
      if (covers && unpaired.size < MAX_UNPAIRED && covers(nodeAt(mesh, node))) unpaired.add(node);
  });
  if (unpaired.size === 0) return masters;
  const points = Array.from(unpaired, (node) => nodeAt(mesh, node));
  throw new InputError(
    `Opposite sides of the mesh do not match: ${unpaired.size >= MAX_UNPAIRED ? "at least " : ""}${counted(unpaired.size, "node has", "nodes have")} no partner, ` +
      `at ${points.slice(0, 4).map(briefPoint).join(", ")}${points.length > 4 ? ", …" : "."} ` +
      "Resample the mesh to pixels, or choose Dirichlet or Neumann coupling.",
    { path: ["micro", "nodes"], unpaired: points },
  );
}

/** Per axis: each node's ∫ N n over the two faces, and whether the solid covers both. */
export function faceWeights(cell: CellMesh, faces: Uint8Array): { weights: Float64Array; covered: boolean }[] {
  const { mesh, period } = cell;
  const space = new Space(mesh, kinematicsOf("conduction", mesh.dimension));
  const facets = facetsOnFaces(cell, faces);
  return period.map((length, axis) => {
    const weights = new Float64Array(faces.length);
    let area = 0;
    for (const end of [0, 1]) {
      space.forEachFacet(facets[2 * axis + end], massRule, ({ values: { N, dOmega, nodeCount }, unknowns }) => {
        const parts = mesh.dimension === 1 ? Float64Array.of(1) : dOmega;
        N.forEach(
          (value, at) =>
            (weights[unknowns[at % nodeCount]] += (2 * end - 1) * value * parts[Math.floor(at / nodeCount)]),
        );
        area += sum(parts);
      });
    }
    return { weights, covered: area > (2 - 1e-5) * (product(period) / length) };
  });
}

/** The facets that border on a void, within the cell or across a periodic side. */
export function voidFacets(cell: CellMesh, faces: Uint8Array, masters: Int32Array | undefined): Int32Array[] {
  const { facets } = cell.mesh;
  const keyOf = (facet: number): string =>
    Array.from(nodesOf(facets, facet), (node) => masters?.[node])
      .toSorted()
      .join();
  const onFaces = facetsOnFaces(cell, faces);
  const keys = onFaces.map((own) => new Set(own.map(keyOf)));
  const closed = new Set(
    onFaces.flatMap((own, face) => own.filter((facet) => !masters || keys[face ^ 1].has(keyOf(facet)))),
  );
  return range(countOf(facets)).flatMap((facet) => (closed.has(facet) ? [] : [nodesOf(facets, facet)]));
}

/** In 2D: a node at which two voids meet lets something pass, where the true point of contact would not. */
export function pinchWarnings(cell: CellMesh, periodic: boolean): string[] {
  if (cell.mesh.dimension !== 2 || cell.cracked) return [];
  const faces = facesOfNodes(cell);
  const masters = periodic ? periodicMasters(cell, faces) : undefined;
  const borders = new Uint8Array(faces.length);
  const pinch = voidFacets(cell, faces, masters)
    .flatMap((nodes) => [...nodes])
    .find((node) => ++borders[masters?.[node] ?? node] > 2);
  if (pinch === undefined) return [];
  return [
    `The solid touches itself in a single point at ${briefPoint(nodeAt(cell.mesh, pinch))}. What passes there depends on the mesh.`,
  ];
}
