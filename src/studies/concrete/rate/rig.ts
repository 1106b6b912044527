// A specimen of struts between the grips of a testing machine.
import { range, sum } from "../../../base/arrays.ts";
import { InputError, type Path } from "../../../base/errors.ts";
import { briefPoint, suggest } from "../../../base/text.ts";
import { type ParticleMesh, pointAt } from "../../../geometry/particles/mesh.ts";
import { Slab, type Wall } from "../../../geometry/particles/slab.ts";
import { particleSpecimen } from "../../../geometry/particles/specimen.ts";
import { type Struts, strutsOf } from "../../../geometry/particles/struts.ts";
import { distance } from "../../../geometry/polygon.ts";
import type { Memo } from "../../memo.ts";
import { type ParticleGeometry, prismOutline } from "../picture.ts";
import { recipeOf } from "../recipe.ts";
import type { ConcreteCase } from "../schema.ts";
import { mixOf } from "../settings.ts";
import type { Grip, Specimen } from "../shared-schema.ts";

export interface Jaw {
  nodes: number[];
  /** The velocities along x, y and z when the specimen is pulled at a speed of 1; null leaves one free. */
  move: (number | null)[];
}

export interface Rig {
  mesh: ParticleMesh;
  struts: Struts;
  fixed: Jaw[];
  moving: Jaw;
  /** The unit vector in which the moving grip pulls. */
  axis: number[];
  /** By node, how far it lies along the axis from the fixed grips. */
  heights: Float64Array;
  /** Between the grips. */
  length: number;
  /** The least cross-section between them, which nominal stresses refer to. */
  area: number;
  geometry: ParticleGeometry;
}

/** In spacings of the surface nodes: nodes this near to a grip's point belong to it. */
const REACH = 0.06;

function nodesOf({ on, at, width = 0 }: Grip, mesh: ParticleMesh, spacing: number, path: Path): number[] {
  if (on !== undefined) {
    const reason = `The specimen has no side "${on}". ${suggest(on, [...mesh.sides.keys()])}`;
    if (!mesh.sides.has(on)) throw new InputError(reason, { path: [...path, "on"] });
    return mesh.sides.get(on)!;
  }
  if (!at) throw new InputError('A grip needs a side, "on", or a point of the outline, "at".', { path });
  const near = (node: number): boolean => distance(pointAt(mesh, node).slice(0, 2), at) <= width / 2 + REACH * spacing;
  const nodes = range(mesh.nodeCount).filter((node) => mesh.diameters[node] === 0 && near(node));
  if (nodes.length > 0) return nodes;
  throw new InputError(`${briefPoint(at)} is not on the specimen's outline.`, { path: [...path, "at"], point: at });
}

/** A grip that holds both x and y clamps z too. */
function jawOf(nodes: number[], [x, y]: Grip["move"], scale: number): Jaw {
  return { nodes, move: [x && x * scale, y && y * scale, x === null || y === null ? null : 0] };
}

/** The narrowest width of the outline across the axis, between two levels along it. */
function leastWidth(walls: readonly Wall[], [x, y]: readonly number[], from: number, to: number): number {
  const ends = walls.map((wall) =>
    [wall.from, wall.to].map(([u, v]) => ({ level: u * x + v * y, side: u * y - v * x })),
  );
  const widthAt = (level: number): number =>
    sum(
      ends.map(([a, b]) => {
        if (a.level > level === b.level > level) return 0;
        return Math.sign(b.level - a.level) * (a.side + ((b.side - a.side) * (level - a.level)) / (b.level - a.level));
      }),
    );
  const nudge = 1e-9 * (to - from);
  const levels = [from, to, ...ends.map(([a]) => a.level)].flatMap((level) => [level - nudge, level + nudge]);
  return Math.min(...levels.filter((level) => level > from && level < to).map(widthAt));
}

export function buildRig(document: ConcreteCase, specimen: Specimen, path: Path): Rig {
  const { shapes, thickness, grips } = specimen;
  const gripsPath = [...path, "grips"];
  const spread = grips.findIndex(({ spreader }) => spreader !== undefined);
  if (spread >= 0) {
    const reason = "This test moves one grip and holds the others, so it takes no spreader. Only a structure does.";
    throw new InputError(reason, { path: [...gripsPath, spread, "spreader"] });
  }
  const moves = (grip: Grip): boolean => grip.move.some(Boolean);
  if (grips.filter(moves).length !== 1 || grips.length < 2)
    throw new InputError("This test needs one grip that moves, and at least one that holds.", { path: gripsPath });
  const recipe = recipeOf(document);
  const { spacing } = recipe.surface;
  const outline = { shapes, thickness, marks: grips.flatMap(({ at }) => (at ? [at] : [])) };
  const mesh = particleSpecimen(recipe, outline, document.seed, path);
  const nodes = grips.map((grip, index) => nodesOf(grip, mesh, spacing, [...gripsPath, index]));
  const driven = grips.findIndex(moves);
  const fixed = grips.flatMap((grip, index) => (index === driven ? [] : [jawOf(nodes[index], grip.move, 0)]));
  const held = new Set(fixed.flatMap((jaw) => jaw.nodes));
  if (nodes[driven].some((node) => held.has(node)))
    throw new InputError("The moving grip touches one that holds. Put them apart.", { path: [...gripsPath, driven] });

  const given = grips[driven].move.map((component) => component ?? 0);
  const levelOf = (node: number): number =>
    (mesh.positions[3 * node] * given[0] + mesh.positions[3 * node + 1] * given[1]) / Math.hypot(...given);
  const meanLevel = (own: number[]): number => sum(own.map(levelOf)) / own.length;
  const [start, end] = [meanLevel([...held]), meanLevel(nodes[driven])];
  const holdsAxis = given.every((component, along) => component === 0 || fixed.some(({ move }) => move[along] === 0));
  if (Math.abs(end - start) < spacing || !holdsAxis) {
    const reason = "This test pulls or pushes: the moving grip must move away from one that holds in that direction.";
    throw new InputError(reason, { path: [...gripsPath, driven, "move"] });
  }
  const sign = Math.sign(end - start);
  const scale = sign / Math.hypot(...given);
  const axis = [given[0] * scale, given[1] * scale, 0];
  const { walls } = new Slab(outline, spacing, path);
  const width = leastWidth(walls, axis, sign * start, sign * end);
  if (!(width > 0))
    throw new InputError("The specimen is in pieces: nothing joins its grips.", { path: [...path, "shapes"] });
  const struts = strutsOf(mesh);
  return {
    mesh,
    struts,
    fixed,
    moving: jawOf(nodes[driven], grips[driven].move, scale),
    axis,
    heights: Float64Array.from(range(mesh.nodeCount), (node) => sign * (levelOf(node) - start)),
    length: Math.abs(end - start),
    area: width * thickness,
    geometry: {
      centres: Float32Array.from(mesh.positions),
      radii: Float32Array.from(mesh.diameters, (diameter) => diameter / 2),
      outline: prismOutline(
        walls.map(({ from, to }) => [from, to]),
        thickness,
      ),
      contacts: new Int32Array(2 * struts.length.length).map(
        (_, at) => (at % 2 ? struts.second : struts.first)[at >> 1],
      ),
    },
  };
}

/** The thread keeps the last rig, and with it whatever else is remembered under the same `memo`. */
export function rigOf(document: ConcreteCase, specimen: Specimen, section: string, memo: Memo): Rig {
  memo.about(JSON.stringify([mixOf(document), document.seed, specimen]));
  return memo.value("rig", () => buildRig(document, specimen, [section, "specimen"]));
}
