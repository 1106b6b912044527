import { filled } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { briefPoint } from "../base/text.ts";
import { rigidModesAt } from "../fem/kinematics.ts";
import type { Space } from "../fem/space.ts";
import { connectedPieces, nodeAt } from "../geometry/mesh.ts";
import { between, boundsOf, distance, type Point } from "../geometry/polygon.ts";
import { rigidBodies } from "../geometry/rigid-bodies.ts";
import { type Matrix, symmetricSpectrum } from "../linalg/dense.ts";

const PATH = ["macro", "boundary"];
/** A linkage of more bodies than this is left to the solver, which notices that its matrix is singular. */
const MAX_LINKED_BODIES = 16;

/** A rigid motion of each of some bodies that nothing resists. Its modes are centred, and scaled by `length`. */
interface FreeMotion {
  amounts: number[];
  /** Σ rᵀr over the rows of the constraints on the modes. */
  gram: Matrix;
  centre: Point;
  length: number;
}

/** `holds` tells the unknowns that may not move; nodes that share their unknowns move together. */
function freeMotion(space: Space, bodies: number[][], holds: (unknown: number) => boolean): FreeMotion | undefined {
  const { mesh, kinematics, masters } = space;
  const { components } = kinematics;
  const { min, max } = boundsOf(bodies.flat().map((node) => nodeAt(mesh, node)));
  const [centre, length] = [between(min, max, 0.5), distance(min, max)];
  const count = rigidModesAt(kinematics, centre).length;
  const gram = filled(count * bodies.length, 0).map(() => filled(count * bodies.length, 0));
  type Row = [mode: number, amount: number][];
  const rowOf = (body: number, node: number, component: number, sign = 1): Row => {
    const offset = nodeAt(mesh, node).map((value, axis) => (value - centre[axis]) / length);
    return rigidModesAt(kinematics, offset).map((mode, k) => [body * count + k, sign * mode[component]]);
  };
  const constrain = (row: Row): void => row.forEach(([i, a]) => row.forEach(([j, b]) => (gram[i][j] += a * b)));
  const firstUsers = new Map<number, [body: number, node: number]>();
  bodies.forEach((nodes, body) => {
    for (const node of nodes) {
      const first = firstUsers.get(masters[node]);
      if (!first) firstUsers.set(masters[node], [body, node]);
      for (let c = 0; c < components; c++) {
        if (holds(masters[node] * components + c)) constrain(rowOf(body, node, c));
        else if (first) constrain([...rowOf(body, node, c), ...rowOf(...first, c, -1)]);
      }
    }
  });
  const { values, vectors } = symmetricSpectrum(gram);
  return values[0] > 1e-14 * values.at(-1)! ? undefined : { amounts: vectors[0], gram, centre, length };
}

function refusalOf({ kinematics }: Space, { amounts, gram, centre, length }: FreeMotion, alone: boolean): InputError {
  const { kind, components, dimension } = kinematics;
  const part = alone ? "The part" : `The piece round ${briefPoint(centre)}`;
  const fault = (problem: string, point = centre): InputError =>
    new InputError(`${part} ${problem}`, { path: PATH, point });
  const [side, aSide] = dimension === 3 ? ["face", "a face"] : ["edge", "an edge"];
  if (kind === "conduction")
    return fault(
      `has no support: no ${side} has a fixed value, so u is known only up to a constant. Fix the value on ${aSide}, or give it a Robin condition with α above 0.`,
    );
  if (gram.flat().every((entry) => entry === 0))
    return fault(`has no support, so it can slide and turn freely. Clamp ${aSide}.`);
  const sliding = gram.slice(0, components).findIndex((row, axis) => row[axis] === 0);
  if (sliding >= 0)
    return fault(`has too little support: it can slide along ${"xyz"[sliding]}. Hold ${aSide} in that direction.`);
  if (dimension === 3) {
    const axis = amounts.slice(3).findIndex((amount, _, all) => Math.abs(amount) > (1 - 1e-9) * Math.hypot(...all));
    return fault(
      `has too little support: it can turn ${axis < 0 ? "freely" : `about a line along ${"zyx"[axis]}`}. Clamp a face.`,
    );
  }
  const [alongX, alongY, turning] = amounts;
  const pivot = [centre[0] - (length * alongY) / turning, centre[1] + (length * alongX) / turning];
  const rounded = pivot.map((value) => (Math.abs(value) < 1e-9 * length ? 0 : value));
  return fault(`has too little support: it can turn about ${briefPoint(rounded)}. Clamp an edge.`, rounded);
}

/** Refuses bodies that are joined in points, or in 3D along lines, and can turn there: each alone, or all as a linkage. */
function checkHinges(space: Space, fixed: Uint8Array): void {
  const { mesh, masters, kinematics } = space;
  const bodies = rigidBodies(mesh);
  if (bodies.length === 1) return;
  const users = new Uint16Array(masters.length);
  for (const body of bodies) for (const master of new Set(body.map((node) => masters[node]))) users[master]++;
  const isJoint = (node: number): boolean => users[masters[node]] > 1;
  const [contact, remedy] = mesh.dimension === 3 ? ["a point or along a line", "a face"] : ["a point", "an edge"];
  const fail = (subject: string, body: number[]): never => {
    const point = nodeAt(mesh, body.find(isJoint)!);
    const problem = `${subject} joined only in ${contact}, at ${briefPoint(point)}, and can turn there as on a hinge.`;
    throw new InputError(`${problem} Widen the joint, or hold ${remedy} of each piece.`, { path: ["macro"], point });
  };
  const linked = bodies.filter((body) => body.some(isJoint));
  for (const body of linked) {
    const motion = freeMotion(space, [body], (i) => fixed[i] > 0 || isJoint(Math.floor(i / kinematics.components)));
    if (motion) fail(`The piece round ${briefPoint(motion.centre)} is`, body);
  }
  if (linked.length === 0 || linked.length > MAX_LINKED_BODIES) return;
  const amounts = freeMotion(space, linked, (i) => fixed[i] > 0)?.amounts.map(Math.abs);
  if (!amounts) return;
  const liveliest = Math.floor((amounts.indexOf(Math.max(...amounts)) * linked.length) / amounts.length);
  fail("The part is a linkage: its pieces are", linked[liveliest]);
}

/** Refuses a structure any piece of which can take a constant, or move rigidly, without touching a fixed unknown. */
export function checkSupports(space: Space, fixed: Uint8Array): void {
  const pieces = connectedPieces(space.mesh, space.masters);
  for (const nodes of pieces) {
    const motion = freeMotion(space, [nodes], (unknown) => fixed[unknown] > 0);
    if (motion) throw refusalOf(space, motion, pieces.length === 1);
  }
  if (space.kinematics.components > 1) checkHinges(space, fixed);
}
