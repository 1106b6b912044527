// From a file's groups of elements to one region per cell.
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted } from "../../base/text.ts";
import type { Segmentation } from "../image.ts";
import { type ArrayChoice, chooseArray } from "../reading.ts";

/** Element numbers by the name of their group. Groups may overlap, and need not cover the mesh. */
export type Groups = Map<string, number[]>;

export const UNNAMED = "unnamed";

export function addTo<Key, Member>(groups: Map<Key, Member[]>, key: Key, member: Member): void {
  const members = groups.get(key);
  if (members) members.push(member);
  else groups.set(key, [member]);
}

/** One group per value, in rising order, or nothing for a field of many real numbers. */
export function groupsOfValues(values: ArrayLike<number>): Groups | undefined {
  const byValue = new Map<number, number[]>();
  for (let element = 0; element < values.length; element++) {
    if (!Number.isNaN(values[element])) addTo(byValue, values[element], element);
    if (byValue.size > LIMITS.phases && !Number.isInteger(values[element])) return undefined;
  }
  return new Map([...byValue].toSorted(([a], [b]) => a - b).map(([value, members]) => [String(value), members]));
}

/** A cell in several groups goes to the smallest, so that a group of everything hides no other. */
function partition(
  groups: Groups,
  cellOf: Int32Array,
  cellCount: number,
): { names: string[]; labels: Int32Array; overlapped: number } {
  const lists = Array.from(groups.values(), (members) =>
    [...new Set(members.map((element) => cellOf[element]))].filter((cell) => cell >= 0),
  );
  const owners = new Int32Array(cellCount).fill(lists.length);
  let overlapped = 0;
  lists.forEach((cells, group) => {
    for (const cell of cells) {
      const rival = lists[owners[cell]];
      if (rival) overlapped++;
      if (!rival || cells.length < rival.length) owners[cell] = group;
    }
  });
  const used = [...new Set(owners)].toSorted((a, b) => a - b);
  const ranks = new Map(used.map((group, rank) => [group, rank]));
  const names = [...groups.keys(), UNNAMED];
  return { names: used.map((group) => names[group]), labels: owners.map((group) => ranks.get(group)!), overlapped };
}

/** The grouping that puts all cells in one region. */
export const NO_GROUPING = "none";

/** `cellOf` gives the cell of each element, or −1. Groupings after `NO_GROUPING` are offered, but never the default. */
export function regionsOf(
  groupings: ReadonlyMap<string, Groups>,
  cellOf: Int32Array,
  cellCount: number,
  wanted: string | undefined,
  remarks: string[],
): { regions: Segmentation; arrays?: ArrayChoice } {
  const all = new Map([...groupings, [NO_GROUPING, new Map()] as const]);
  const partitions = new Map(Array.from(all, ([name, groups]) => [name, partition(groups, cellOf, cellCount)]));
  const present = [...partitions].filter(([name, { names }]) => name === NO_GROUPING || String(names) !== UNNAMED);
  const fitting = present.filter(([, { names }]) => names.length <= LIMITS.phases).map(([name]) => name);
  const { chosen } = chooseArray(wanted === undefined ? fitting : present.map(([name]) => name), wanted);
  const { names, labels, overlapped } = partitions.get(chosen)!;
  for (const [name, { names: many }] of present.filter(([other]) => !fitting.includes(other))) {
    const problem = `"${name}" has ${many.length} regions, past the limit of ${LIMITS.phases} phases`;
    if (name === chosen) throw new InputError(`${problem}.`);
    if (chosen === NO_GROUPING) remarks.push(`${problem}, and is not used.`);
  }
  if (chosen === NO_GROUPING) {
    if (wanted === undefined) remarks.push("The file names no regions, so all cells are one phase.");
  } else {
    remarks.push(`The regions are those of "${chosen}".`);
    if (overlapped > 0)
      remarks.push(`Groups overlap in ${counted(overlapped, "place")}; a cell goes to the smallest that holds it.`);
  }
  return {
    regions: { names: chosen === NO_GROUPING ? ["solid"] : names, data: Uint8Array.from(labels) },
    arrays: fitting.length > 1 ? { names: fitting, chosen } : undefined,
  };
}
