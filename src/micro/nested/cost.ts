// How many cells each level has, and how many of them are solved, counted without solving any.
import { product, sum } from "../../base/arrays.ts";
import { axesAt, type Filling } from "./filling.ts";

/** To ask for a cell's tensor, whether it is then solved or remembered. */
const ASKING_SECONDS = 6e-7;

/** All cells of one kind. */
export interface Tier {
  name: string;
  depth: number;
  elements: readonly number[];
  element: string;
  /** One for each quadrature point of the level above. */
  cells: number;
  /** At most so many are solved on one thread. */
  solved: number;
  seconds: number;
}

/** How many different values a level's variable takes, if only these axes are looked at. There is at least one axis. */
export type Variety = (axes: readonly number[]) => number;

/** The cells in which a filling lies. */
export interface Census extends Pick<Tier, "cells" | "solved"> {
  /** In each of them. */
  points: number;
  /** By depth, their own included. */
  varieties: readonly Variety[];
  /** A slow position that stands for all. */
  at: readonly number[];
}

export const ENDLESS: Variety = () => Infinity;

export function tiersWithin({ branches }: Filling, { cells, solved, points, varieties, at }: Census): Tier[] {
  return branches.flatMap(({ cell, shareAt }) => {
    const { plan, context, grid, needs } = cell;
    const each = Math.round(points * shareAt(at));
    const counts = varieties.map((variety, depth) =>
      axesAt(needs, depth).length > 0 ? variety(axesAt(needs, depth)) : 1,
    );
    const asked = solved * each;
    const own = { cells: cells * each, solved: cell.shared ? Math.min(asked, product(counts)) : asked };
    const seconds = own.solved * cell.seconds + asked * ASKING_SECONDS;
    const inner = cell.anchored
      ? [...varieties, (axes: readonly number[]) => grid.distinctAlong(axes)]
      : [...varieties, ENDLESS].fill(ENDLESS);
    return [
      { name: plan.name, depth: context.depth, elements: grid.cells, element: grid.element, ...own, seconds },
      ...tiersWithin(cell.filling, { ...own, points: grid.pointCount, varieties: inner, at }),
    ];
  });
}

export function secondsOf(tiers: readonly Tier[]): number {
  return sum(tiers.map(({ seconds }) => seconds));
}
