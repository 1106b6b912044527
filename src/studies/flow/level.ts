// One level of cells with those below it: how it is to be solved, what that costs, and its model.
import { range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { CellDescription, Site } from "../../micro/pores/description.ts";
import { dragStrideOf } from "../../micro/pores/expansion.ts";
import { CellFamily, phaseOfPoint, type PoreModel } from "../../micro/pores/family.ts";
import { DirectModel, ReducedModel } from "../../micro/pores/models.ts";
import { type BasisSettings, type Offline, offlineStage, type Tick } from "../../micro/pores/offline.ts";
import type { Memo } from "../memo.ts";
import type { Settings } from "./settings.ts";

/** From so many distinct cells on, a reduced basis pays. */
const WORTH_REDUCING = 80;
/** Sites that are kept from the training, to check it. */
export const SPARE_SITES = 3;
const MOST_BASIS_BYTES = 1.5e9;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export interface Demand {
  /** Spread over where the cell is used. The last `SPARE_SITES` of them are not trained on. */
  sites: readonly Site[];
  /** About how often its tensor is asked. */
  count: number;
}

export class Level {
  readonly family: CellFamily;
  /** By phase. */
  readonly finer: (Level | undefined)[];
  readonly training: Site[];
  readonly spare: Site[];
  /** Whether a reduced basis is called for. It is used only if the family has a map. */
  readonly wantsBasis: boolean;
  readonly direct: DirectModel;
  /** After `prepare`. */
  reduced: ReducedModel | undefined;
  private readonly basis: BasisSettings;
  /** How many distinct cells it will be asked for, and how many tensors. */
  private readonly distinct: number;
  private readonly count: number;
  /** All that its offline stage depends on, but for the size of its basis. */
  private readonly key: string;

  constructor(description: CellDescription, { sites, count }: Demand, settings: Settings, isFiner = false) {
    const unique = [...new Map(sites.map((site) => [description.keyAt(site), site])).values()];
    const varied = 2 * unique.length > sites.length;
    const spareCount = varied && unique.length > 4 * SPARE_SITES ? SPARE_SITES : 0;
    const { interpolation, stability, method } = settings;
    this.training = unique.slice(0, unique.length - spareCount);
    this.spare = unique.slice(-SPARE_SITES);
    this.family = new CellFamily(description, unique);
    this.count = count;
    this.distinct = varied && sites.length > 1 ? count : Math.min(count, unique.length);
    this.wantsBasis = method === "reduced" ? unique.length > 1 : method === "auto" && this.distinct >= WORTH_REDUCING;
    this.basis = { size: isFiner ? settings.finerBasis : settings.basis, interpolation, stability };
    this.finer = description.finer.map(
      (cell, phase) => cell && new Level(cell, this.demandWithin(phase, sites, settings.training), settings, true),
    );
    const delegate = (level: Level): PoreModel => ({ tensorAt: (site) => level.model.tensorAt(site) });
    this.direct = new DirectModel(
      this.family,
      this.finer.map((level) => level && delegate(level)),
    );
    const below = this.finer.map((level) => level && [level.key, level.reduces && level.basis.size]);
    const ofDrag = this.family.space.porous.length > 0 ? interpolation : stability;
    this.key = JSON.stringify([description.resolution, this.training, ofDrag, below]);
    if (this.reduces) this.checkMemory();
  }

  get reduces(): boolean {
    return this.wantsBasis && this.family.morph !== undefined && this.family.space.size > 0;
  }

  get model(): PoreModel {
    return this.reduced ?? this.direct;
  }

  /** Itself, and then its finer levels. */
  get levels(): Level[] {
    return [this, ...this.finer.filter((level) => level !== undefined)];
  }

  private demandWithin(phase: number, sites: readonly Site[], training: number): Demand {
    const { family } = this;
    const { space, morph } = family;
    const points = space.porous.filter((point) => phaseOfPoint(space, point) === phase);
    if (points.length === 0) return { sites: [family.siteWithin(sites[0], 0, 0)], count: 0 };
    const moves = morph !== undefined && morph.modes.length > 0;
    const within = range(training + SPARE_SITES).map((at) => {
      const [site, point] = [sites[at % sites.length], points[Math.floor(((at * GOLDEN) % 1) * points.length)]];
      const { places } = moves ? family.pose(site) : space;
      return family.siteWithin(site, places[2 * point], places[2 * point + 1]);
    });
    return { sites: within, count: points.length * this.distinct };
  }

  private get termCount(): number {
    const { space, morph } = this.family;
    return Math.min(40, 1 + 5 * morph!.modes.length) + (space.porous.length > 0 ? this.basis.interpolation : 0);
  }

  private checkMemory(): void {
    const { space, description } = this.family;
    if (8 * this.termCount * (space.size * this.basis.size + space.pattern.columns.length) <= MOST_BASIS_BYTES) return;
    const problem = `A reduced basis for cells of ${grouped(space.size)} unknowns is past the limit of memory.`;
    throw new InputError(`${problem} Lower the resolution or the basis, or solve each cell.`, {
      path: [...description.path, "resolution"],
    });
  }

  /** Of one cell in full, without its finer cells. */
  get solveSeconds(): number {
    return 4e-6 * this.family.space.size ** 1.17 * (this.family.morph ? 1 : 3);
  }

  /** Of one tensor, with its finer cells. */
  private get tensorSeconds(): number {
    const own = this.reduces ? 8e-6 + 4e-10 * (this.termCount * this.basis.size) ** 2 : this.solveSeconds;
    const asked = this.reduces ? this.basis.interpolation : this.family.space.porous.length;
    return (own + asked * this.finerSeconds) * (this.reduces ? 1 : this.distinct / Math.max(1, this.count));
  }

  private get finerSeconds(): number {
    return Math.max(0, ...this.levels.slice(1).map((level) => level.tensorSeconds));
  }

  private offlineSeconds(memo: Memo): number {
    if (!this.reduces || this.recalled(memo)) return 0;
    const { space } = this.family;
    const { size, interpolation, stability } = this.basis;
    const sampled = space.porous.length * (this.training.length / dragStrideOf(space) + interpolation);
    const solves = 2 * size + 20 + (stability === "scm" && space.porous.length === 0 ? 1000 : 0);
    return sampled * this.finerSeconds + solves * this.solveSeconds + 5e-10 * (this.termCount * size) ** 2 * space.size;
  }

  /** The forecast of all its work. */
  seconds(memo: Memo): number {
    return (
      this.offlineSeconds(memo) +
      sum(this.levels.slice(1).map((level) => level.offlineSeconds(memo))) +
      this.onlineSeconds
    );
  }

  get onlineSeconds(): number {
    return this.count * this.tensorSeconds;
  }

  /** A larger basis serves too, since its first functions are the smaller one. */
  private recalled(memo: Memo): Offline | undefined {
    const kept = memo.recall<{ key: string; size: number; offline: Offline }>(this.family.description.path.join());
    return kept?.key === this.key && kept.size >= this.basis.size ? kept.offline : undefined;
  }

  /** The offline stages, the finest first. `memo` must be about this material. */
  prepare(arena: Arena, memo: Memo, tick: Tick): void {
    for (const level of this.levels.slice(1))
      level.prepare(arena, memo, (label, share) => tick(`${label} of the finer cell`, share / 5));
    if (!this.reduces) return;
    const { family, direct, key, basis } = this;
    let offline = this.recalled(memo);
    if (!offline) {
      offline = offlineStage(family, this.training, direct.finer, basis, (label, share) =>
        tick(label, 0.2 + 0.8 * share),
      );
      memo.remember(family.description.path.join(), { key, size: basis.size, offline });
    }
    this.reduced = new ReducedModel(arena, offline, direct, basis.size);
  }
}
