import { InputError } from "../../../base/errors.ts";
import { grouped } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import type { Part } from "../../../macro/solid/part.ts";
import { Uncondensed } from "../../../macro/solid/uncondensed.ts";
import type { CellSystem } from "../../../micro/solid/cell-system.ts";
import { systemOf } from "../../solid/cell-kit.ts";
import type { SolidSettings } from "../../solid/settings.ts";
import { atSite, type Group, type SolidMaterials } from "../../solid/sites.ts";

const MAX_UNKNOWNS = 100_000;

/** The part and all its cells as one system. */
export function directBody(
  arena: Arena,
  part: Part,
  materials: SolidMaterials,
  groups: readonly Group[],
  settings: SolidSettings,
): Uncondensed {
  const systems: CellSystem[] = [];
  let unknowns = part.space.size;
  for (const group of groups) {
    const system = atSite(materials, group, settings, (site) => systemOf(arena, site));
    for (const point of group.points) systems[point] = system;
    unknowns += group.points.length * system.unknowns;
    if (unknowns <= MAX_UNKNOWNS) continue;
    const problem = `The direct scheme is for small cases: the part and its cells may have ${grouped(MAX_UNKNOWNS)} unknowns.`;
    throw new InputError(`${problem} The monolithic scheme takes the same steps.`, {
      path: [...settings.keyPath, "scheme"],
    });
  }
  return new Uncondensed(arena, part, systems);
}
