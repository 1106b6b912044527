import { range } from "../../src/base/arrays.ts";
import { dot, unit } from "../../src/geometry/space-vectors.ts";
import type { ConcretePictures, HexahedraPicture, ParticlePicture } from "../../src/studies/concrete/picture.ts";
import { hexahedraBody } from "../../src/ui/concrete/hexahedra-bodies.ts";
import { MODELS } from "../../src/ui/concrete/palette.ts";
import {
  aggregateBody,
  boundsOfPoints,
  contactBody,
  magnificationOf,
  movedPoints,
  scaleOfField,
  valuesAt,
} from "../../src/ui/concrete/particle-bodies.ts";
import type { Body, Capsules, Solid } from "../../src/ui/space/bodies.ts";
import { HOME, SpaceCamera } from "../../src/ui/space/orbit.ts";
import type { ColourScale } from "../../src/ui/viewport/layers.ts";
import { normalised } from "../../src/ui/viewport/stage.ts";
import { type Canvas, type Colour, SIZE, type Vertex } from "./canvas.ts";

/** Few enough that all colours fit a palette. */
const LEVELS = 9;
const SHADES = 9;
const LIGHT = unit([-0.36, 0.62, 0.7]);
/** Of the widest crack. */
const LEAST_OPENING = 0.08;

/** `facing` is in the eye's frame. */
function shaded(value: number, scale: ColourScale, facing: number[], darkest: number): Colour {
  const at = 4 * Math.round((255 * Math.round(LEVELS * Math.max(0, normalised(value, scale)))) / LEVELS);
  const light = darkest + ((1 - darkest) * Math.round(SHADES * Math.max(0, dot(facing, LIGHT)))) / SHADES;
  return scale.map.subarray(at, at + 3).reduce((colour, channel) => 256 * colour + Math.round(light * channel), 0);
}

function vertexAt(camera: SpaceCamera, points: Float32Array, index: number): Vertex {
  const point = [...points.subarray(3 * index, 3 * index + 3)];
  const [x, y] = camera.toScreen(point);
  return { x, y, depth: (dot(camera.frame[2], point) * camera.scale) / camera.radius, value: 0 };
}

function drawSolid(canvas: Canvas, camera: SpaceCamera, { skin, paint }: Solid): void {
  if (typeof paint === "string") return;
  for (let first = 0; 3 * first < skin.points.length; first += 3) {
    const normal = unit([...skin.normals.subarray(3 * first, 3 * first + 3)]);
    const facing = camera.frame.map((axis) => dot(axis, normal) * Math.sign(dot(camera.frame[2], normal)));
    const colour = shaded(paint.values[first], paint.scale, facing, 0.68);
    const [a, b, c] = range(3).map((corner) => vertexAt(camera, skin.points, first + corner));
    canvas.triangle(a, b, c, () => colour);
  }
}

/** A rod is a row of spheres. */
function drawCapsules(canvas: Canvas, camera: SpaceCamera, { from, to = from, radii, paint }: Capsules): void {
  radii.forEach((size, index) => {
    const [start, end] = [from, to].map((points) => vertexAt(camera, points, index));
    const radius = Math.max(1, (size * camera.scale) / camera.radius);
    const steps = Math.ceil((2 * Math.hypot(end.x - start.x, end.y - start.y)) / radius);
    for (const step of range(steps + 1)) {
      const along = (key: keyof Vertex): number => start[key] + ((end[key] - start[key]) * step) / (steps || 1);
      const centre = { x: along("x"), y: along("y"), depth: along("depth"), value: 0 };
      canvas.sphere(centre, radius, (facing) => shaded(paint.values[index], paint.scale, facing, 0.55));
    }
  });
}

function bodiesOf(picture: ParticlePicture | HexahedraPicture): Body[] {
  const { geometry, displacement, fields } = picture;
  const rest = "nodes" in geometry ? geometry.nodes : geometry.centres;
  const points = movedPoints(
    rest,
    displacement && valuesAt(displacement, Infinity),
    magnificationOf(displacement, boundsOfPoints(rest)),
  );
  if ("attachedAt" in picture) {
    const values = picture.attachedAt.map((first) => Number(first >= 0));
    // Without lines, gaps show the joints.
    const { cells } = picture.geometry;
    const apart = new Float32Array(3 * cells.length).map((_, at) => {
      const [corner, axis] = [Math.floor(at / 3), at % 3];
      // The opposite corner has the other three bits.
      return 0.96 * points[3 * cells[corner] + axis] + 0.04 * points[3 * cells[corner ^ 7] + axis];
    });
    return [
      hexahedraBody(
        apart,
        cells.map((_, at) => at),
        { values, scale: { map: MODELS, range: [0, 1] } },
        () => "",
      ),
    ];
  }
  const cracks = fields
    .filter(({ id }) => id === "opening")
    .map((field) =>
      contactBody(
        picture.geometry,
        points,
        { ...field, values: valuesAt(field, Infinity) },
        scaleOfField(field, LEAST_OPENING),
      ),
    );
  return [aggregateBody(picture.geometry, points), ...cracks];
}

/** The hexahedra of a run, or else its largest model of particles, as they are at its end. */
export function drawConcrete(canvas: Canvas, { hexahedra, particles }: ConcretePictures): void {
  const picture = hexahedra?.[0] ?? particles.toSorted((a, b) => b.geometry.radii.length - a.geometry.radii.length)[0];
  const { geometry } = picture;
  const bounds = boundsOfPoints("nodes" in geometry ? geometry.nodes : geometry.outline);
  const camera = new SpaceCamera({ ...HOME, azimuth: 24, elevation: 16 }, bounds, SIZE, SIZE, 0.97);
  for (const body of bodiesOf(picture)) {
    if (body.kind === "solid") drawSolid(canvas, camera, body);
    else if (body.kind === "capsules") drawCapsules(canvas, camera, body);
  }
}
