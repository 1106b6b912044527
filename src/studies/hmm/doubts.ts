// Reasons why a two-scale result may not mean what it seems to.
import { isWhole } from "../../base/arrays.ts";
import { scatteredPoints } from "../../base/random.ts";
import { brief, briefPoint } from "../../base/text.ts";
import { crackWarning } from "../../geometry/cracks.ts";
import { Layout, sharpCorners } from "../../geometry/drawing/layout.ts";
import { DEGREE } from "../../geometry/drawing/spans.ts";
import { type Mesh, meshBounds, nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import { PROMISED_ANGLE, type Quality } from "../../geometry/quality.ts";
import type { Physics } from "../../materials/laws.ts";
import { bulkOverShearOf, lockingWarning } from "../../materials/locking.ts";
import { RandomMedium } from "../../micro/medium/random-medium.ts";
import { isClassical } from "../../micro/methods.ts";
import type { MacroSolution } from "./macro-run.ts";
import type { Material } from "./materials.ts";
import type { HmmCase } from "./schema.ts";

/** In a graded material: at most so many windows are searched for a nearly incompressible spot, at so many points each. */
const SEARCHED = { windows: 256, points: 32 };

/** The greatest ratio of the modulus of uniform compression to that of shear, over the material points. */
function bulkOverShear({ dimension, size }: Physics, tensors: Float64Array): number {
  let greatest = 0;
  for (let at = 0; at < tensors.length; at += size * size) {
    const [along, across] = [(tensors[at] + tensors[at + size + 1]) / 2, tensors[at + 1]];
    const shear = Math.max((along - across) / 2, tensors[at + size * size - 1]);
    if (shear > 0) greatest = Math.max(greatest, (along + (dimension - 1) * across) / (dimension * shear));
  }
  return greatest;
}

/** A node at which the part touches itself carries a load that depends on the mesh alone. */
function pinchOf(mesh: Mesh): number[] | undefined {
  const facetsAt = new Uint8Array(nodeCountOf(mesh));
  const node = mesh.dimension === 2 ? mesh.facets.nodes.find((own) => ++facetsAt[own] > 2) : undefined;
  return node === undefined ? undefined : nodeAt(mesh, node);
}

/** Where a drawing's mesh has a smaller angle than its mesher keeps elsewhere, and why. */
export function angleNote({ macro: { mesh }, dimension }: HmmCase, quality: Quality | undefined): string[] {
  if (mesh.kind !== "drawing" || dimension !== 2 || quality!.smallestAngle > PROMISED_ANGLE - 1e-6) return [];
  const [corner] = sharpCorners(new Layout(mesh.shapes), 1.5 * PROMISED_ANGLE * DEGREE);
  const cause =
    corner && `: lines of the drawing meet at ${Math.round(corner.angle / DEGREE)}° at ${briefPoint(corner.point)}`;
  return [
    `The mesh has an angle of ${quality!.smallestAngle.toFixed(1)}° at ${briefPoint(quality!.worst.point)}${cause ?? ""}.`,
  ];
}

export function doubtsAboutPart(
  { materials = [], macro }: HmmCase,
  physics: Physics,
  { run, tensors }: MacroSolution,
): string[] {
  const { mesh } = run.space;
  const pinch = pinchOf(mesh);
  const crack = macro.mesh.kind === "explicit" && crackWarning(mesh);
  const present = new Set(Array.from(new Set(mesh.regions), (region) => mesh.regionNames?.[region]));
  const empty = materials
    .flatMap((entry) => entry.in)
    .filter((name) => name !== mesh.regionNames?.[0] && mesh.regions && !present.has(name));
  const doubts = [
    physics.kind === "elasticity" &&
      physics.dimension > 1 &&
      lockingWarning("The structure's elements", bulkOverShear(physics, tensors)),
    ...run.loading.warnings,
    macro.thickness !== undefined && mesh.dimension !== 2 && "Only a 2D part has a thickness, so it has no effect.",
    crack,
    pinch &&
      !crack &&
      `The part touches itself in a single point at ${briefPoint(pinch)}. What passes there depends on the mesh.`,
    ...empty.map((name) => `The region "${name}" holds no element, so its material has no effect.`),
  ];
  return doubts.filter((doubt) => typeof doubt === "string");
}

/** The first window says nothing of the others if the material is graded. */
function gradedLocking({ medium }: Material, centres: readonly number[][]): string | undefined {
  const { physics, law, period, dependence } = medium;
  if (physics.kind === "conduction" || !dependence.some(({ slow }) => slow)) return undefined;
  const count = Math.min(centres.length, SEARCHED.windows);
  const shares = scatteredPoints(count * SEARCHED.points, period.length);
  let worst = { ratio: 0, at: centres[0] };
  for (let window = 0; window < count; window++) {
    const at = centres[Math.floor(((window + 0.5) * centres.length) / count)];
    const x = at.map((own) => new Float64Array(SEARCHED.points).fill(own));
    const y = x.map((line, axis) =>
      line.map((_, point) => period[axis] * shares[(window * SEARCHED.points + point) * period.length + axis]),
    );
    const moduli = medium.moduliAt(y, x);
    for (let point = 0; point < SEARCHED.points; point++) {
      const own = Float64Array.from(moduli, (values) => values[point]);
      const ratio = own[0] > 0 ? bulkOverShearOf(physics, law, own) : 0;
      if (ratio > worst.ratio) worst = { ratio, at };
    }
  }
  return lockingWarning(`The elements of the window at ${briefPoint(worst.at)}`, worst.ratio);
}

/** `centres` are those of the material's windows, and `elements` their mesh. */
export function doubtsAboutWindows(
  material: Material,
  mesh: Mesh,
  centres: readonly number[][],
  elements: readonly number[],
): string[] {
  const { document, medium } = material;
  const { epsilon, sampling } = document;
  const { period, resolution } = medium;
  const { min, max } = meshBounds(mesh);
  const periods = period.map((length, axis) => (max[axis] - min[axis]) / (epsilon * length));
  const doubts: (string | false | undefined)[] = [
    ...medium.warnings,
    Math.min(...periods) < 3 &&
      `Only ${brief(Math.min(...periods))} periods span the structure. Homogenization needs ε to be much smaller than the part.`,
    sampling.size < 1 &&
      sampling.method.eta === undefined &&
      "The window is smaller than one period, so it sees only part of the microstructure.",
    // The first period stands for the windows only if the formula repeats.
    ...((medium.dependence.every(({ repeats }) => repeats) && medium.survey?.(centres[0])) || []),
  ];
  if (!doubts.some((doubt) => doubt && doubt.includes("incompressible"))) doubts.push(gradedLocking(material, centres));
  const offPixels = resolution.findIndex((count) => !isWhole(sampling.size * count));
  if (medium.pixelated && offPixels >= 0 && (isClassical(sampling.method.kind) || sampling.elements !== undefined)) {
    const [pixels, taken] = [sampling.size * resolution[offPixels], elements[offPixels]];
    const problem = `A window of ${brief(sampling.size)} periods is ${brief(pixels)} pixels across, so it is resampled to ${taken}.`;
    doubts.push(`${problem} For an exact window, make δ/ε times the resolution a whole number.`);
  }
  if (medium instanceof RandomMedium && periods.some((count, axis) => count > medium.extent[axis])) {
    doubts.push(
      `The random field repeats after ${brief(Math.min(...medium.extent))} periods, within the structure. Raise its extent.`,
    );
  }
  return doubts.filter((doubt) => typeof doubt === "string");
}
