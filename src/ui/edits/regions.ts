// The materials of a structure's regions. The editors work on the case's own microstructure, which fills every region
// that `materials` does not list; choosing a region swaps its microstructure into that place.
import { withValue } from "../../base/paths.ts";
import { BASE_REGION } from "../../geometry/mesh.ts";
import type { Phase } from "../../micro/medium/medium.ts";
import type { MaterialEntry } from "../../studies/hmm/schema.ts";
import { figuresOf, type HmmDocument, withRegionSource } from "./structure.ts";

export function regionNamesOf({ macro: { mesh, regions = {} } }: Pick<HmmDocument, "macro">): string[] {
  const drawn = figuresOf(mesh).flatMap(({ name, role }) => (role === "region" ? [name] : []));
  const given = Object.keys((mesh.kind === "explicit" && mesh.regions) || {});
  return [...new Set([BASE_REGION, ...drawn, ...given, ...Object.keys(regions)])];
}

/** −1 for the case's own material. */
export function entryIndexOf({ materials = [] }: Pick<HmmDocument, "materials">, region: string): number {
  return materials.findLastIndex((entry) => [entry.in].flat().includes(region));
}

export function entryOf(document: HmmDocument, region: string): MaterialEntry | undefined {
  return document.materials?.[entryIndexOf(document, region)];
}

/** The regions of the same material as this one. */
export function fellowsOf(document: HmmDocument, region: string): string[] {
  return regionNamesOf(document).filter((name) => entryIndexOf(document, name) === entryIndexOf(document, region));
}

/** The regions that the case's own microstructure fills. */
export function ownRegions(document: Pick<HmmDocument, "macro" | "materials">): string[] {
  return regionNamesOf(document).filter((name) => entryIndexOf(document, name) < 0);
}

/** Rewrites the dotted paths of a sweep, which would otherwise come to mean another material's numbers. */
function withSweptPaths(document: HmmDocument, rewrite: (path: string) => string): HmmDocument {
  const { vary } = document;
  if (!vary) return document;
  return {
    ...document,
    vary: { ...vary, path: Array.isArray(vary.path) ? vary.path.map(rewrite) : rewrite(vary.path) },
  };
}

/** Entries that fill nothing are dropped. */
function withEntries(document: HmmDocument, entries: MaterialEntry[]): HmmDocument {
  const materials = entries.filter((entry) => [entry.in].flat().length > 0);
  return withSweptPaths({ ...document, materials: materials.length > 0 ? materials : undefined }, (path) =>
    path.replace(/(?<=^materials\.)\d+/, (index) => {
      const now = materials.indexOf(entries[Number(index)]);
      return String(now < 0 ? materials.length : now);
    }),
  );
}

function without({ materials = [] }: HmmDocument, regions: readonly string[]): MaterialEntry[] {
  return materials.map((entry) => ({ ...entry, in: [entry.in].flat().filter((name) => !regions.includes(name)) }));
}

/** The same structure, with this region's microstructure as the case's own. */
export function withRegionChosen(document: HmmDocument, region: string): HmmDocument {
  const index = entryIndexOf(document, region);
  const entry = document.materials?.[index];
  if (!entry?.micro || entry.plain) return document;
  const { micro, phases, resolution } = document;
  const entries = without(document, fellowsOf(document, region)).with(index, {
    in: ownRegions(document),
    micro,
    phases,
    resolution,
  });
  const prefix = `materials.${index}.`;
  const swapped = withSweptPaths(document, (path) =>
    path.startsWith(prefix)
      ? path.slice(prefix.length)
      : /^(?:micro|phases|resolution)\b/.test(path)
        ? prefix + path
        : path,
  );
  return withEntries(
    { ...swapped, micro: entry.micro, phases: entry.phases ?? [], resolution: entry.resolution },
    entries,
  );
}

/** One form for all the choices of region, by which two cases can be seen to pose the same problem. */
export function inFixedOrder(document: HmmDocument): HmmDocument {
  if (!document.materials) return document;
  const names = regionNamesOf(document);
  const chosen = withRegionChosen(document, names.find((name) => !entryOf(document, name)?.plain) ?? BASE_REGION);
  const materials = chosen.materials?.map((entry) => ({ ...entry, in: [entry.in].flat().toSorted() }));
  return { ...chosen, materials: materials?.toSorted((a, b) => names.indexOf(a.in[0]) - names.indexOf(b.in[0])) };
}

/** The editors should not be left with a microstructure that fills nothing, if another does. */
function withOwnInUse(document: HmmDocument): HmmDocument {
  const other = regionNamesOf(document).find((name) => !entryOf(document, name)?.plain);
  return ownRegions(document).length === 0 && other ? withRegionChosen(document, other) : document;
}

/** Without a new name, the region is gone. */
export function withRegionRenamed(document: HmmDocument, region: string, next?: string): HmmDocument {
  const entries = (document.materials ?? []).map((entry) => ({
    ...entry,
    in: [entry.in].flat().flatMap((name) => (name === region ? (next ?? []) : name)),
  }));
  const { sources = {} } = document.macro;
  const freed = withRegionSource(document, region);
  const moved = next && Object.hasOwn(sources, region) ? withRegionSource(freed, next, sources[region]) : freed;
  const zoned =
    document.macro.fracture?.zone === region ? withValue(moved, ["macro", "fracture", "zone"], next) : moved;
  return withOwnInUse(withEntries(zoned, entries));
}

function cellOf(document: HmmDocument, region: string): Pick<MaterialEntry, "micro" | "phases" | "resolution"> {
  const entry = entryOf(document, region);
  const { micro, phases, resolution } = entry?.micro ? entry : document;
  return { micro, phases, resolution };
}

/** A microstructure that only this region had is kept, for switching back. */
export function withPlainRegion(document: HmmDocument, region: string, plain: Phase): HmmDocument {
  const kept = fellowsOf(document, region).length === 1 ? cellOf(document, region) : {};
  return withOwnInUse(withEntries(document, [...without(document, [region]), { in: region, plain, ...kept }]));
}

/** Gives a region a copy of the microstructure that it has or had, to be edited apart from the others. */
export function withOwnCell(document: HmmDocument, region: string): HmmDocument {
  const entries = [...without(document, [region]), { in: region, ...cellOf(document, region) }];
  return withRegionChosen(withEntries(document, entries), region);
}

export function withSameMaterial(document: HmmDocument, region: string, other: string): HmmDocument {
  const index = entryIndexOf(document, other);
  const entries = without(document, [region]).map((entry, at) =>
    at === index ? { ...entry, in: [entry.in, region].flat() } : entry,
  );
  return withOwnInUse(withEntries(document, entries));
}

/** Without a formula, the region is gone. */
export function withFormulaRegion(document: HmmDocument, name: string, formula?: string): HmmDocument {
  const { [name]: _former, ...others } = document.macro.regions ?? {};
  const regions = formula === undefined ? others : { ...document.macro.regions, [name]: formula };
  const changed = {
    ...document,
    macro: { ...document.macro, regions: Object.keys(regions).length > 0 ? regions : undefined },
  };
  return formula === undefined ? withRegionRenamed(changed, name) : changed;
}
