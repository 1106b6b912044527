import type { SolidKeys } from "../schema.ts";
import type { McaKeys } from "./schema.ts";

export type McaSettings = Required<McaKeys>;

/** The paper's band about the finite element curve (Fig. 6). */
export const BAND = 0.05;

/** Part of the case format. */
export function mcaSettingsOf({ mca = {} }: Pick<SolidKeys, "mca">): McaSettings {
  const { part = 16, clusters = [[6, 2]], scales = Infinity, rescale = true } = mca;
  const { selfConsistent = true, smooth = false, realSpace = false, training = "own", check = true } = mca;
  return { part, clusters, scales, rescale, selfConsistent, smooth, realSpace, training, check };
}

/** Of the matrix and of each other phase, in a cell of this depth. The case's own has depth 1. */
export function clustersAt({ clusters }: McaSettings, depth: number): [number, number] {
  return clusters[Math.min(depth, clusters.length) - 1];
}

function either(flag: boolean | undefined, on: string, off: string): string | false {
  return flag !== undefined && (flag ? on : off);
}

/** Names what a compared run changes in the cells. */
export function cellChangesOf({ clusters, selfConsistent, smooth, realSpace, training }: McaKeys): string {
  const words = [
    clusters && `cells of ${clusters.map((counts) => counts.join(" + ")).join(" and ")}`,
    either(selfConsistent, "self-consistent cells", "fixed medium in the cells"),
    either(smooth, "smoothed", "not smoothed"),
    either(realSpace, "real space", "Fourier sums"),
    training && `${training} training`,
  ];
  return words.filter(Boolean).join(", ");
}
