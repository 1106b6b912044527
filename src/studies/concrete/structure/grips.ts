// A specimen's supports and loads, on the nodes of either the hexahedra or the particles.
import { filled, range, sum } from "../../../base/arrays.ts";
import { InputError, type Path } from "../../../base/errors.ts";
import { briefPoint, suggest } from "../../../base/text.ts";
import type { ParticleMesh } from "../../../geometry/particles/mesh.ts";
import type { Slab, Wall } from "../../../geometry/particles/slab.ts";
import { between, distance, distanceToSegment, type Point } from "../../../geometry/polygon.ts";
import { Drive, type RigidGrip } from "../../../linalg/drive.ts";
import type { BrickMesh } from "../../../macro/hexahedra/brick-mesh.ts";
import { NODE_SIZE } from "../../../micro/particles/lattice.ts";
import type { Grip } from "../shared-schema.ts";
import { areCrowded, rowsUnder } from "./crowded-plates.ts";

interface Segment {
  from: Point;
  to: Point;
}

/** The outline of one model. */
export interface Surface {
  /** Of all nodes, by node and then axis. */
  positions: ArrayLike<number>;
  nodesOn(side: string): number[];
  /** The nodes under a plate, and the point that it turns about. */
  plateAt(point: Point, width: number): { nodes: number[]; about: Point };
}

/** In shares of a length. */
const SNAP = 1e-6;

function nearestOf<T>(items: readonly T[], gapTo: (item: T) => number): T {
  return items.reduce((best, item) => (gapTo(item) < gapTo(best) ? item : best));
}

function nearestSegment<T extends Segment>(segments: readonly T[], [x, y]: Point): T {
  return nearestOf(segments, ({ from, to }) => distanceToSegment(x, y, from, to));
}

function footOn({ from, to }: Segment, [x, y]: Point): number[] {
  const share = ((x - from[0]) * (to[0] - from[0]) + (y - from[1]) * (to[1] - from[1])) / distance(from, to) ** 2;
  return between(from, to, share < SNAP ? 0 : share > 1 - SNAP ? 1 : share);
}

/** The point of the outline that a grip `at` a point stands on. */
export function onOutline(slab: Slab, point: Point): number[] {
  return footOn(nearestSegment(slab.walls, point), point);
}

/** The walls that a plate at a point can rest on. It does not reach round a corner, or through to the far side. */
function wallsUnder(slab: Slab, point: Point): Wall[] {
  const [x, y] = nearestSegment(slab.walls, point).inward;
  return slab.walls.filter(({ inward }) => inward[0] * x + inward[1] * y > 0.5);
}

function gapBetween(positions: ArrayLike<number>, node: number, [x, y]: Point): number {
  return Math.hypot(positions[3 * node] - x, positions[3 * node + 1] - y);
}

/** A side of the staircase belongs to the nearest wall. A plate between two nodes rests on both. */
export function brickSurface(slab: Slab, { nodes: positions, border }: BrickMesh): Surface {
  const walls = border.map(({ from, to }) => nearestSegment(slab.walls, between(from, to, 0.5)));
  const nodesOf = (sides: BrickMesh["border"]): number[] => [...new Set(sides.flatMap(({ nodes }) => nodes))];
  return {
    positions,
    nodesOn: (side) => nodesOf(border.filter((_, at) => walls[at].names.includes(side))),
    plateAt(point, width) {
      const under = nearestSegment(border, point);
      const about = footOn(under, point);
      const inside = [under.from, under.to].every((end) => distance(end, about) > SNAP * width);
      const covered = (node: number): boolean =>
        gapBetween(positions, node, about) <= (0.5 + SNAP) * width || (inside && under.nodes.includes(node));
      const facing = wallsUnder(slab, point);
      const sides = border.filter((side, at) => side === under || facing.includes(walls[at]));
      return { nodes: nodesOf(sides).filter(covered), about };
    },
  };
}

export function particleSurface(slab: Slab, { positions, sides }: ParticleMesh): Surface {
  const onWalls = [...new Set(slab.walls.flatMap(({ names }) => sides.get(names[0]) ?? []))];
  return {
    positions,
    nodesOn: (side) => sides.get(side) ?? [],
    plateAt(point, width) {
      // The mesh has a row of nodes at the point, or at a corner that is very near.
      const row = nearestOf(onWalls, (node) => gapBetween(positions, node, point));
      const about = [positions[3 * row], positions[3 * row + 1]];
      const facing = wallsUnder(slab, point);
      const covered = (node: number): boolean =>
        gapBetween(positions, node, about) <= (0.5 + SNAP) * width &&
        facing.some(
          ({ from, to }) => distanceToSegment(positions[3 * node], positions[3 * node + 1], from, to) <= slab.snap,
        );
      return { nodes: onWalls.filter(covered), about };
    },
  };
}

/** By its place, as the page counts grips from 1 and a path from 0. */
const placeOf = ({ on, at }: Grip): string => (at ? `at ${briefPoint(at)}` : `on "${on}"`);

/** Why two grips cannot both have a point along an axis. */
function clashOf(one: Grip, other: Grip, point: readonly number[], axis: number): string {
  const both = `The grips ${placeOf(one)} and ${placeOf(other)}`;
  return (one.spreader ?? other.spreader) === undefined
    ? `${both} move the point ${briefPoint(point)} differently along ${"xy"[axis]}. Part them, or leave one of them free there.`
    : `${both} share the point ${briefPoint(point)}, but a grip on a spreader must move by itself. Part them, shrink the RVE and with it their plates, or take the spreader off.`;
}

function checkSpreaders(grips: readonly Grip[], path: Path): void {
  grips.forEach(({ spreader, move }, index) => {
    if (spreader === undefined) return;
    const partner = grips.findIndex((other, at) => at !== index && other.spreader === spreader);
    if (partner < 0) {
      const reason = `No other grip has the spreader "${spreader}", so the one ${placeOf(grips[index])} has none to share its load with.`;
      throw new InputError(reason, { path: [...path, index, "spreader"] });
    }
    if (partner < index && grips[partner].move.some((motion, axis) => motion !== move[axis])) {
      const reason = `The grips ${placeOf(grips[partner])} and ${placeOf(grips[index])} have one spreader, so they need the same move: their mean motion.`;
      throw new InputError(reason, { path: [...path, index, "move"] });
    }
  });
}

/** Returns the greatest motion of any grip. A point may lie up to `reach` off the outline. */
export function checkGrips(grips: readonly Grip[], slab: Slab, reach: number, path: Path): number {
  const sides = [...new Set(slab.walls.flatMap(({ names }) => names))];
  grips.forEach(({ on, at }, index) => {
    if ((on === undefined) === (at === undefined)) {
      throw new InputError('A grip needs either "on", the name of a side, or "at", a point of the outline.', {
        path: [...path, index],
      });
    }
    if (on !== undefined && !sides.includes(on)) {
      throw new InputError(`The outline has no side "${on}". ${suggest(on, sides)}`, { path: [...path, index, "on"] });
    }
    if (at && distance(at, onOutline(slab, at)) > reach) {
      const reason = `The point ${briefPoint(at)} is not on the outline; the nearest is ${briefPoint(onOutline(slab, at))}.`;
      throw new InputError(reason, { path: [...path, index, "at"], point: at });
    }
  });
  checkSpreaders(grips, path);
  const travel = Math.max(0, ...grips.map(({ move }) => Math.hypot(...move.map((entry) => entry ?? 0))));
  if (travel > 0) return travel;
  throw new InputError("Nothing loads the specimen. Give one of its grips a move that is not zero.", { path });
}

/** A hole, a notch or a thin arm that the hexahedra lose would hand its grip to some other part of the outline. */
export function checkPlates(slab: Slab, bricks: BrickMesh, { grips, plateWidth, path }: Gripping): void {
  const surface = brickSurface(slab, bricks);
  grips.forEach(({ at }, index) => {
    if (!at) return;
    const { about } = surface.plateAt(at, plateWidth);
    if (distance(at, about) <= Math.hypot(bricks.edges[0], bricks.edges[1])) return;
    const reason = `The hexahedra lose the part of the outline at ${briefPoint(at)}; their nearest side is at ${briefPoint(about)}.`;
    throw new InputError(`${reason} Move the grip, enlarge that part or shrink the RVE.`, {
      path: [...path, index, "at"],
      point: at,
    });
  });
}

export interface Gripping {
  grips: readonly Grip[];
  /** The greatest motion of any grip. */
  travel: number;
  /** Of a plate whose width is not given. */
  plateWidth: number;
  path: Path;
}

/** A drive that knows which grip moves each unknown. */
export class GripDrive extends Drive {
  readonly owners = new Map<number, { index: number; velocity: number }>();
  /** Sets of grips that have nodes in common, and bear equal parts of what those do. */
  readonly crowds: number[][] = [];
  private readonly gripCount: number;

  constructor(size: number, gripCount: number) {
    super(size);
    this.gripCount = gripCount;
  }

  /** Each grip's part of the load. It is negative if the grip holds the specimen back. */
  loadsOf(forces: Float64Array): number[] {
    const loads = filled(this.gripCount, 0);
    for (const [unknown, { index, velocity }] of this.owners) loads[index] += velocity * forces[unknown];
    for (const crowd of this.crowds) {
      const mean = sum(crowd.map((index) => loads[index])) / crowd.length;
      for (const index of crowd) loads[index] = mean;
    }
    return loads;
  }
}

/**
 * A rate of 1 is one mm of the greatest motion. A side that is gripped along both x and y is held along z too. A plate
 * is rigid and hinged, and the specimen slides under it along a free axis. The grips of a spreader share their load
 * along each axis that they prescribe.
 */
export function driveOf(size: number, surface: Surface, { grips, travel, plateWidth, path }: Gripping): GripDrive {
  const drive = new GripDrive(size, grips.length);
  const { positions } = surface;
  const { owners } = drive;
  const sidesFirst = [...grips.entries()].sort(([, a], [, b]) => Number(!a.on) - Number(!b.on));
  const spreaders = [new Map<string, RigidGrip[]>(), new Map<string, RigidGrip[]>()];
  const membersOf = (name: string): number[] => range(grips.length).filter((index) => grips[index].spreader === name);
  for (const [index, { on, at, width = plateWidth, move, spreader }] of sidesFirst) {
    const members = spreader === undefined ? [] : membersOf(spreader);
    const fellowPlates = members.every((member) => grips[member].at) ? members : [];
    const { nodes, about } = at ? surface.plateAt(at, width) : { nodes: surface.nodesOn(on!), about: undefined };
    if (nodes.length === 0) {
      const reason = `The side "${on}" is too short for any hexahedron to lie on it. Grip a point of it instead.`;
      throw new InputError(reason, { path: [...path, index, "on"] });
    }
    [...move, on && !move.includes(null) ? 0 : null].forEach((motion, axis) => {
      if (motion === null) return;
      const velocity = motion / travel;
      const ownerOf = (node: number): ReturnType<typeof owners.get> => {
        const owner = owners.get(NODE_SIZE * node + axis);
        return owner && fellowPlates.includes(owner.index) ? undefined : owner;
      };
      // On a spreader a grip's own motion is not known beforehand, so no other grip can agree with it.
      const differs = (owner: ReturnType<typeof ownerOf>): boolean =>
        owner !== undefined &&
        (owner.velocity !== velocity || (axis < 2 && (spreader ?? grips[owner.index].spreader) !== undefined));
      const clash = nodes.find((node) => differs(ownerOf(node)));
      if (clash !== undefined) {
        const point = [positions[3 * clash], positions[3 * clash + 1]];
        const reason = clashOf(grips[ownerOf(clash)!.index], grips[index], point, axis);
        throw new InputError(reason, { path: [...path, index], point });
      }
      const open = nodes.filter((node) => !ownerOf(node));
      if (about && ownerOf(nearestOf(nodes, (node) => gapBetween(positions, node, about)))) return;
      for (const node of open) owners.set(NODE_SIZE * node + axis, { index, velocity });
      // A plate on a single row of nodes cannot tilt: beside its hinge, that row would be free and bear nothing.
      const across = (node: number): number => positions[3 * node + 1 - axis];
      const tilts = about && open.some((node) => Math.abs(across(node) - across(open[0])) > SNAP * width);
      const motions = [0, 0, 0, 0, 0, tilts ? null : 0].with(axis, velocity);
      const plate = { nodes: open, centres: positions, about: [...(about ?? [0, 0]), 0], move: motions, only: [axis] };
      if (spreader === undefined || axis === 2) drive.grip(plate);
      else spreaders[axis].set(spreader, [...(spreaders[axis].get(spreader) ?? []), plate]);
    });
  }
  for (const [axis, byName] of spreaders.entries()) {
    for (const [name, plates] of byName) {
      if (areCrowded(plates)) {
        drive.holdMean(rowsUnder(plates, axis), plates[0].move[axis]!);
        drive.crowds.push(membersOf(name));
      } else drive.spread(plates, axis);
    }
  }
  return drive;
}
