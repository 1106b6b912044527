// What is seen of one window on the page.
import { extent, sum } from "../../base/arrays.ts";
import { type CellType, piecesOfCell } from "../../geometry/cells.ts";
import { centreOf, countOf, type Mesh, nodeAt, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { type Point, turn } from "../../geometry/polygon.ts";
import type { WindowResponse } from "../../studies/hmm/routes/element-response.ts";

/** Where a step along z, towards the viewer, goes on the page. */
export const DEPTH = [-0.46, -0.4];
/** Neighbouring elements whose moduli differ by more than this factor are parted by a line. */
const JUMP = 1.5;
/** The height of a 1D window, as a share of its length. */
export const STRIP = 0.4;

export function projected([x, y = 0, z = 0]: Point): number[] {
  return [x + DEPTH[0] * z, y + DEPTH[1] * z];
}

export function nearness([x, y = 0, z = 0]: Point): number {
  return z - DEPTH[0] * x - DEPTH[1] * y;
}

/** The triangles to paint, in order, and the element of each. */
export interface Skin {
  triangles: number[];
  cells: number[];
  /** Pairs of points. */
  lines: number[];
}

/** The sides of triangles across which the material jumps, or ends. */
function outlines({ triangles, cells }: Omit<Skin, "lines">, moduli: Float32Array): number[] {
  const sides = new Map<number, { ends: number[]; modulus: number }>();
  triangles.forEach((from, at) => {
    const to = triangles[at % 3 === 2 ? at - 2 : at + 1];
    const key = Math.min(from, to) * 2 ** 26 + Math.max(from, to);
    const modulus = moduli[cells[Math.floor(at / 3)]];
    const other = sides.get(key)?.modulus ?? 0;
    if (Math.max(modulus, other) > JUMP * Math.min(modulus, other)) sides.set(key, { ends: [from, to], modulus });
    else sides.delete(key);
  });
  return [...sides.values()].flatMap(({ ends }) => ends);
}

/** The far half of a 3D window, seen from its cut. */
function cutSkin(mesh: Mesh, depth: number, moduli: Float32Array): Skin {
  const exposed = new Map<string, { ring: number[]; cell: number }>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    if (centreOf(mesh, nodes)[2] > 0.5001 * depth) continue;
    const type = typeOfCell(mesh, cell);
    for (const facet of type.facets) {
      const ring = facet.slice(0, type.simplex ? 3 : 4).map((corner) => nodes[corner]);
      const key = ring.toSorted().join();
      if (!exposed.delete(key)) exposed.set(key, { ring, cell });
    }
  }
  const faces = [...exposed.values()]
    .map((face) => ({ ...face, corners: face.ring.map((node) => nodeAt(mesh, node)) }))
    .filter(({ corners: [a, b, c] }) => turn(projected(a), projected(b), projected(c)) > 0)
    .map((face) => ({ ...face, near: sum(face.corners.map(nearness)) / face.ring.length }))
    .toSorted((a, b) => a.near - b.near);
  const fanned = (chosen: typeof faces): Omit<Skin, "lines"> => ({
    triangles: chosen.flatMap(({ ring }) => ring.slice(2).flatMap((node, at) => [ring[0], ring[at + 1], node])),
    cells: chosen.flatMap(({ ring, cell }) => ring.slice(2).map(() => cell)),
  });
  const levels = faces.map(({ corners }) => Math.min(...corners.map(([, , z]) => z)));
  const [, front] = extent(levels);
  const onCut = faces.filter((_, face) => levels[face] > front - 1e-6 * depth);
  return { ...fanned(faces), lines: outlines(fanned(onCut), moduli) };
}

/** In 1D, node i is drawn as the points 2i and 2i + 1. */
export function skinOf({ mesh, size, moduli }: WindowResponse): Skin {
  if (mesh.dimension === 3) return cutSkin(mesh, size[2], moduli);
  const skin: Skin = { triangles: [], cells: [], lines: [] };
  const pieces = new Map<CellType, number[]>();
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    const type = typeOfCell(mesh, cell);
    if (mesh.dimension === 1) {
      const [a, b] = [2 * nodes[0], 2 * nodes[1]];
      skin.triangles.push(a, b, b + 1, a, b + 1, a + 1);
    } else {
      if (!pieces.has(type)) pieces.set(type, piecesOfCell(type).flat());
      for (const corner of pieces.get(type)!) skin.triangles.push(nodes[corner]);
    }
    while (3 * skin.cells.length < skin.triangles.length) skin.cells.push(cell);
  }
  return mesh.dimension === 2 ? { ...skin, lines: outlines(skin, moduli) } : skin;
}
