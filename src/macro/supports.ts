import { filled } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { briefPoint } from "../base/text.ts";
import { rigidModesAt } from "../fem/kinematics.ts";
import type { Space } from "../fem/space.ts";
import { connectedPieces, nodeAt } from "../geometry/mesh.ts";
import { between, boundsOf, distance } from "../geometry/polygon.ts";
import { symmetricSpectrum } from "../linalg/dense.ts";

/** Refuses a structure any piece of which can take a constant, or move rigidly, without touching a fixed unknown. */
export function checkSupports({ mesh, kinematics }: Space, fixed: Uint8Array): void {
  const { kind, components, dimension } = kinematics;
  const pieces = connectedPieces(mesh);
  for (const nodes of pieces) {
    const { min, max } = boundsOf(nodes.map((node) => nodeAt(mesh, node)));
    const centre = between(min, max, 0.5);
    const length = distance(min, max);
    const modeCount = rigidModesAt(kinematics, centre).length;
    const gram = filled(modeCount, 0).map(() => filled(modeCount, 0));
    for (const node of nodes) {
      for (let c = 0; c < components; c++) {
        if (!fixed[node * components + c]) continue;
        const offset = nodeAt(mesh, node).map((value, axis) => (value - centre[axis]) / length);
        const modes = rigidModesAt(kinematics, offset);
        modes.forEach((first, i) => modes.forEach((second, j) => (gram[i][j] += first[c] * second[c])));
      }
    }
    const { values, vectors } = symmetricSpectrum(gram);
    if (values[0] > 1e-14 * values[modeCount - 1]) continue;

    const part = pieces.length === 1 ? "The part" : `The piece round ${briefPoint(centre)}`;
    const fail = (problem: string, point = centre): never => {
      throw new InputError(`${part} ${problem}`, { path: ["macro", "boundary"], point });
    };
    const [side, aSide] = dimension === 3 ? ["face", "a face"] : ["edge", "an edge"];
    if (kind === "conduction") {
      fail(
        `has no support: no ${side} has a fixed value, so u is known only up to a constant. Fix the value on ${aSide}.`,
      );
    }
    if (values[modeCount - 1] === 0) fail(`has no support, so it can slide and turn freely. Clamp ${aSide}.`);
    const sliding = gram.slice(0, components).findIndex((row, axis) => row[axis] === 0);
    if (sliding >= 0)
      fail(`has too little support: it can slide along ${"xyz"[sliding]}. Hold ${aSide} in that direction.`);
    if (dimension === 3) fail("has too little support: it can turn freely. Clamp a face.");
    const [alongX, alongY, turning] = vectors[0];
    const pivot = [centre[0] - (length * alongY) / turning, centre[1] + (length * alongX) / turning];
    const rounded = pivot.map((value) => (Math.abs(value) < 1e-9 * length ? 0 : value));
    fail(`has too little support: it can turn about ${briefPoint(rounded)}. Clamp an edge.`, rounded);
  }
}
