// A partial result without what the one before it has already brought.
import type { HexahedraPicture, ParticlePicture } from "../concrete/picture.ts";
import type { Field, Result, Series } from "../result.ts";
import type { Companion } from "./structure-fields.ts";

export interface Instalment extends Result<object> {
  /** For each of `framed`: its place in the result before, and how many frames it takes from there. */
  carried?: [place: number, count: number][];
  /** For each of `reels`: by entry, its place in the same list of the result before, or −1 if it is new. */
  reused?: number[][];
}

/** The lists of meshes and frames of a breaking part, which gain and lose entries anywhere. */
export function reels({ fracture }: Result<object>): (object | undefined)[][] {
  return fracture?.films.flatMap(({ stages, frames }) => [stages, frames]) ?? [];
}

export function concretePictures({ concrete }: Result<object>): (ParticlePicture | HexahedraPicture)[] {
  return [...(concrete?.hexahedra ?? []), ...(concrete?.particles ?? [])];
}

/** All that may have frames. */
export function framed(result: Result<object>): (Field | Series)[] {
  const { structure, series } = result;
  const ofConcrete = concretePictures(result).flatMap(({ fields, displacement }) => fields.concat(displacement ?? []));
  const other: Companion | undefined = structure?.companion;
  return [
    ...(structure?.fields ?? []),
    ...(other ? [other.field, ...(other.fields ?? [])] : []),
    ...series,
    ...ofConcrete,
  ];
}

/** Makes an instalment whole, in place. The frames and meshes of `before` are shared, not copied. */
export function complete(next: Instalment, before: Result<object>): void {
  const { carried, structure } = next;
  if (!carried) return;
  delete next.carried;
  const reelsBefore = reels(before);
  reels(next).forEach((reel, index) =>
    next.reused![index].forEach((place, at) => (reel[at] ??= reelsBefore[index][place])),
  );
  delete next.reused;
  const earlier = framed(before);
  framed(next).forEach((own, index) => {
    const [place, count] = carried[index];
    if (count > 0) own.frames = [...earlier[place].frames!.slice(0, count), ...own.frames!];
  });
  const pictures = concretePictures(before);
  for (const own of concretePictures(next)) own.geometry ??= pictures.find(({ id }) => id === own.id)!.geometry;
  if (structure) structure.mesh ??= before.structure!.mesh;
  if (structure?.companion) structure.companion.mesh ??= before.structure!.companion!.mesh;
}
