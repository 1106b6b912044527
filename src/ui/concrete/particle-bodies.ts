// One frame of a particle model, as bodies in space.
import { extent } from "../../base/arrays.ts";
import { type Bounds, distance } from "../../geometry/polygon.ts";
import type { ParticleGeometry } from "../../studies/concrete/picture.ts";
import type { Field } from "../../studies/result.ts";
import { DIVERGING, VIRIDIS } from "../colours.ts";
import { figure, roundStep } from "../format.ts";
import type { Body, Capsules, Solid } from "../space/bodies.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { CRACK, STONE } from "./palette.ts";

/** The largest displacement is drawn as this share of the model's diagonal, or at its true size if that is more. */
export const DRAWN_SHARE = 0.05;
/** The radius of a strut, in mean radii of the particles. */
const STRUT_RADIUS = 0.22;

export function boundsOfPoints(points: Float32Array): Bounds {
  const ends = [0, 1, 2].map((axis) => extent(points.filter((_, at) => at % 3 === axis)));
  return { min: ends.map(([least]) => least), max: ends.map(([, greatest]) => greatest) };
}

/** The last frame stands in for any that has not arrived. */
export function valuesAt({ frames, values }: Field, frame: number): Float32Array {
  return frames?.length ? frames[Math.min(frame, frames.length - 1)] : values;
}

const extents = new WeakMap<Float32Array, [number, number]>();

/** Over all frames. Those of a growing film are measured once. */
export function extentOf({ frames, values }: Field): [number, number] {
  const ends = (frames?.length ? frames : [values]).flatMap((frame) => {
    if (!extents.has(frame)) extents.set(frame, extent(frame));
    return extents.get(frame)!;
  });
  return extent(ends.filter(Number.isFinite));
}

export function magnificationOf(displacement: Field | undefined, { min, max }: Bounds): number {
  const greatest = displacement ? Math.max(...extentOf(displacement).map(Math.abs)) : 0;
  return greatest > 0 ? Math.max(1, roundStep((DRAWN_SHARE * distance(min, max)) / greatest)) : 0;
}

/** Openings spread over decades, so their scale is logarithmic. It starts at the share `least` of the widest. */
export function scaleOfField(field: Field, least = 0): ColourScale {
  const [low, high] = extentOf(field);
  if (field.id === "opening") {
    const top = Math.log10(high > 0 ? high : 1e-3);
    return { map: CRACK, range: [top + Math.log10(least), top], logarithmic: true };
  }
  const reach = Math.max(-low, high) || 1;
  return field.signed
    ? { map: DIVERGING, range: [-reach, reach] }
    : { map: VIRIDIS, range: [low, high > low ? high : low + 1] };
}

export function movedPoints(
  points: Float32Array,
  displacement: Float32Array | undefined,
  factor: number,
): Float32Array {
  if (!displacement || factor === 0) return points;
  const moved = new Float32Array(points.length);
  for (let at = 0; at < moved.length; at++) moved[at] = points[at] + factor * displacement[at];
  return moved;
}

function gathered(points: Float32Array, nodes: ArrayLike<number>): Float32Array {
  const chosen = new Float32Array(3 * nodes.length);
  for (let at = 0; at < chosen.length; at++) chosen[at] = points[3 * nodes[Math.floor(at / 3)] + (at % 3)];
  return chosen;
}

function indicesWhere(values: Float32Array, holds: (value: number) => boolean): number[] {
  const indices: number[] = [];
  for (let at = 0; at < values.length; at++) if (holds(values[at])) indices.push(at);
  return indices;
}

/** It stays at rest, so round a deformed model it is faint. */
export function outlineBody({ outline }: ParticleGeometry, deformed: boolean): Body {
  return { kind: "wires", points: outline, ink: "--muted", opacity: deformed ? 0.45 : 0.8 };
}

export function sizeScale({ radii }: ParticleGeometry): ColourScale {
  const [least, greatest] = extent(radii.filter((radius) => radius > 0));
  return { map: STONE, range: greatest > least ? [2 * least, 2 * greatest] : [0, 4 * greatest] };
}

/** Coloured by size, unless there is a value for each node. */
export function aggregateBody(geometry: ParticleGeometry, centres: Float32Array, paint?: Capsules["paint"]): Capsules {
  const particles = indicesWhere(geometry.radii, (radius) => radius > 0);
  const radii = Float32Array.from(particles, (node) => geometry.radii[node]);
  return {
    kind: "capsules",
    from: gathered(centres, particles),
    radii,
    paint: paint
      ? { scale: paint.scale, values: particles.map((node) => paint.values[node]) }
      : { scale: sizeScale(geometry), values: radii.map((radius) => 2 * radius) },
  };
}

interface Contacts {
  geometry: ParticleGeometry;
  /** Where the nodes are drawn. */
  centres: Float32Array;
  shown: number[];
  paint: { values: Float32Array; scale: ColourScale };
}

/** Each facet moves with the mean of its two particles. */
function facetBody({ geometry, centres, shown, paint }: Contacts, describe: (contact: number) => string): Solid {
  const { facets, contacts, centres: rest } = geometry as Required<ParticleGeometry>;
  const points = new Float32Array(9 * shown.length);
  const normals = new Float32Array(points.length);
  const values = new Float32Array(3 * shown.length);
  shown.forEach((contact, triangle) => {
    const at = 9 * contact;
    const first = 3 * contacts[2 * contact];
    const second = 3 * contacts[2 * contact + 1];
    for (let axis = 0; axis < 3; axis++) {
      const shift = (centres[first + axis] - rest[first + axis] + centres[second + axis] - rest[second + axis]) / 2;
      const u = at + ((axis + 1) % 3);
      const v = at + ((axis + 2) % 3);
      const normal =
        (facets[u + 3] - facets[u]) * (facets[v + 6] - facets[v]) -
        (facets[v + 3] - facets[v]) * (facets[u + 6] - facets[u]);
      for (let corner = axis; corner < 9; corner += 3) {
        points[9 * triangle + corner] = facets[at + corner] + shift;
        normals[9 * triangle + corner] = normal;
      }
    }
    values.fill(paint.values[triangle], 3 * triangle, 3 * triangle + 3);
  });
  return {
    kind: "solid",
    skin: { points, normals },
    paint: { values, scale: paint.scale },
    open: true,
    describe: ({ triangle }) => describe(shown[triangle]),
  };
}

function strutBody({ geometry: { contacts, radii }, centres, shown, paint }: Contacts): Capsules {
  const particles = radii.filter((radius) => radius > 0);
  const mean = particles.reduce((total, radius) => total + radius, 0) / particles.length || 1;
  const [from, to] = [0, 1].map((end) =>
    gathered(
      centres,
      shown.map((contact) => contacts![2 * contact + end]),
    ),
  );
  return { kind: "capsules", from, to, radii: new Float32Array(shown.length).fill(STRUT_RADIUS * mean), paint };
}

/** On a logarithmic scale, only the contacts that reach it are drawn. */
export function contactBody(
  geometry: ParticleGeometry,
  centres: Float32Array,
  { label, values }: Pick<Field, "label" | "values">,
  scale: ColourScale,
): Body {
  const least = scale.logarithmic ? 10 ** scale.range[0] : -Infinity;
  const shown = indicesWhere(values, (value) => value >= least);
  const levels = Float32Array.from(shown, (contact) =>
    scale.logarithmic ? Math.log10(values[contact]) : values[contact],
  );
  const contacts = { geometry, centres, shown, paint: { values: levels, scale } };
  return geometry.facets
    ? facetBody(contacts, (contact) => `${label} = ${figure(values[contact])}`)
    : strutBody(contacts);
}
