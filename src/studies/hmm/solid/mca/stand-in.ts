// The clusters that stand in for the points of a part in one run.
import { range, sum } from "../../../../base/arrays.ts";
import { InputError } from "../../../../base/errors.ts";
import { counted, grouped } from "../../../../base/text.ts";
import { type Arena, withArena } from "../../../../kernels/heap.ts";
import { ClusteredPart, type PartDatabase } from "../../../../macro/clusters/clustered-part.ts";
import { clusterMeans, type PartClusters, partClusters } from "../../../../macro/clusters/part-database.ts";
import { partInteraction, type ReferenceStrain, referenceStrain } from "../../../../macro/clusters/part-database.ts";
import { resolvedShare } from "../../../../macro/clusters/part-database.ts";
import { Recovery } from "../../../../macro/clusters/recovery.ts";
import { ReferencePart } from "../../../../macro/clusters/reference-part.ts";
import { dependsOnTime } from "../../../../macro/conditions.ts";
import type { Equilibrium } from "../../../../macro/solid/load-path.ts";
import { factorAt, type Part } from "../../../../macro/solid/part.ts";
import { type Physics, physicsOf } from "../../../../materials/laws.ts";
import { blankResponse, type NonlinearMicroModel } from "../../../../micro/solid/model.ts";
import { kMeans } from "../../../../linalg/k-means.ts";
import type { Bank } from "../../../solid/bank.ts";
import { mcaSettingsOf } from "../../../solid/mca/settings.ts";
import { Shelf } from "../../../solid/mca/shelf.ts";
import type { PathRun, StandIn } from "../../../solid/runs.ts";
import type { SolidSettings } from "../../../solid/settings.ts";
import { atSite, type Group, kitOf } from "../../../solid/sites.ts";
import type { RunContext } from "../../../study.ts";
import type { RegionMaterials } from "../materials.ts";
import { featuresOf, smoothed } from "./training.ts";

/** Its matrix is dense, and is factored in every iteration. */
const MAX_UNKNOWNS = 1600;
/** Loads that are formulas in t are sampled at so many times for the training. */
const SAMPLED_TIMES = 4;

/** The tangent of a material at rest, which is its C₀. */
async function restingTangent(
  materials: RegionMaterials,
  group: Group,
  settings: SolidSettings,
): Promise<Float64Array> {
  const kit = await kitOf(materials, group, settings);
  return withArena((arena) => {
    const lone = { ...group, points: [0] };
    const { model } = atSite(materials, lone, settings, (site) => kit.build(arena, site, group.prepared));
    const response = blankResponse(model);
    model.trial({ strain: new Float64Array(model.size), tolerance: settings.tolerance, time: 0, step: 1 }, response);
    const { size } = model;
    return response.tangent.map((entry, at, all) => (entry + all[(at % size) * size + Math.floor(at / size)]) / 2);
  });
}

/** Clusters numbered by rising strain, so that their map reads as a picture of it. */
function ranked(labels: ArrayLike<number>, features: Float64Array): number[] {
  const width = features.length / labels.length;
  const totals = new Map<number, { norm: number; count: number }>();
  for (let point = 0; point < labels.length; point++) {
    const total = totals.get(labels[point]) ?? { norm: 0, count: 0 };
    total.norm += Math.hypot(...features.subarray(point * width, (point + 1) * width));
    total.count++;
    totals.set(labels[point], total);
  }
  const order = [...totals].toSorted(([, a], [, b]) => a.norm / a.count - b.norm / b.count).map(([label]) => label);
  return Array.from(labels, (label) => order.indexOf(label));
}

export class PartStandIn implements StandIn {
  readonly body: ClusteredPart;
  readonly groups: Group[];
  readonly clusters: PartClusters;
  readonly database: PartDatabase;
  readonly notes: string[];
  /** The clusters and their interaction were at hand. */
  readonly reused: boolean;
  /** The share of the elastic energy that the cluster means hold. */
  readonly resolved: number;
  /** Some of its load is a force. */
  readonly forced: boolean;
  readonly stiffening: number[] = [];
  /** By group, in the state of the last step. */
  models: readonly NonlinearMicroModel[] = [];
  last: Equilibrium | undefined;
  private readonly part: Part;
  private readonly physics: Physics;
  private readonly reference: ReferencePart;
  private readonly recovery: Recovery;

  static async of(part: Part, materials: RegionMaterials, run: PathRun, context: RunContext): Promise<PartStandIn> {
    const { groups, settings } = run;
    const { rows } = part.table;
    const wanted = sum(groups.map(({ points }) => Math.min(points.length, mcaSettingsOf(settings).part)));
    if (wanted * rows > MAX_UNKNOWNS)
      throw new InputError(
        `${grouped(wanted)} clusters in the part have ${grouped(wanted * rows)} unknowns, past the limit of ` +
          `${grouped(MAX_UNKNOWNS)}. Each material has its own. Take fewer.`,
        { path: [...settings.keyPath, "mca", "part"] },
      );
    const tangents: Float64Array[] = [];
    for (const group of groups) tangents.push(await restingTangent(materials, group, settings));
    return new PartStandIn(context.arena, part, materials, run, tangents, context);
  }

  private constructor(
    arena: Arena,
    part: Part,
    { document }: RegionMaterials,
    { groups, settings }: PathRun,
    tangents: readonly Float64Array[],
    context: RunContext,
  ) {
    const { rows, weights } = part.table;
    const tensors = new Float64Array(weights.length * rows ** 2);
    groups.forEach(({ points }, k) => points.forEach((point) => tensors.set(tangents[k], point * rows ** 2)));
    this.part = part;
    this.physics = physicsOf(document);
    const reference = (this.reference = new ReferencePart(arena, part, tensors));
    const proportional = !dependsOnTime(document.macro);
    const patterns = this.patternsOf(proportional);
    this.forced = part.loadsAtFactor(1).load.some(Boolean);
    const monitor = (): void => context.progress({ share: 0, label: "Interaction of the part's clusters" });
    const { part: wanted, smooth } = mcaSettingsOf(settings);
    const { finite } = settings;
    const key = JSON.stringify([
      { ...document.macro, solid: undefined },
      { ...part.options, wanted, smooth, finite },
      groups.map(({ points }) => points),
      [...tangents, ...patterns].join(" "),
    ]);
    const { value, reused } = Shelf.in(context.memo).kept(key, () => {
      const found = this.cluster(groups, patterns, settings);
      return { ...found, D: partInteraction(reference, partClusters(found.labels, weights), monitor) };
    });
    const { labels, own, D } = value;
    this.notes = value.notes;
    this.reused = reused;
    const clusters = (this.clusters = partClusters(labels, weights));
    this.groups = groups.map((group, k) => ({
      ...group,
      points: own[k],
      coordinates: Float64Array.from(own[k].flatMap(() => group.at)),
      weights: Float64Array.from(own[k], (cluster) => clusters.volumes[cluster]),
    }));
    this.resolved = Math.min(1, ...patterns.map((strain) => resolvedShare(reference, clusters, strain)));
    this.database = {
      volumes: clusters.volumes,
      D,
      C0: Float64Array.from(own.flatMap((list, k) => list.flatMap(() => [...tangents[k]]))),
      corners: reference.corners,
      strainAt: this.meanStrains(proportional),
    };
    this.body = new ClusteredPart(this.database, mcaSettingsOf(settings).rescale);
    this.recovery = new Recovery(reference, clusters);
  }

  expand(state: Equilibrium, bank: Bank): Equilibrium {
    this.models = bank.ownModels;
    this.last = { ...state, response: { ...state.response, variables: state.response.variables.slice() } };
    this.stiffening.push(this.body.stiffening);
    return this.recovery.advance(this.body, state);
  }

  /** The elastic strain of each independent load, at its real size. */
  private patternsOf(proportional: boolean): Float64Array[] {
    const { path } = this.part.options;
    const farthest = path.reduce((most, factor) => (Math.abs(factor) > Math.abs(most) ? factor : most));
    const sampled = range(SAMPLED_TIMES).map((k) => factorAt(path, ((k + 1) / SAMPLED_TIMES) * path.length));
    const all = (proportional ? [farthest] : [farthest, ...sampled]).flatMap((factor) =>
      Object.values(referenceStrain(this.reference, this.part.loadsAtFactor(factor))),
    );
    const strained = all.filter((strain: Float64Array) => strain.some(Boolean));
    return strained.length > 0 ? strained : all.slice(0, 1);
  }

  private cluster(
    groups: readonly Group[],
    patterns: readonly Float64Array[],
    settings: SolidSettings,
  ): { labels: Int32Array; own: number[][]; notes: string[] } {
    const { part: wanted, smooth } = mcaSettingsOf(settings);
    const { count } = this.part.points;
    const labels = new Int32Array(count);
    groups.forEach(({ points }, k) => points.forEach((point) => (labels[point] = k)));
    const fields = smooth ? patterns.map((strain) => smoothed(this.part, labels, strain)) : patterns;
    const notes: string[] = [];
    let first = 0;
    const own = groups.map(({ points }) => {
      const features = featuresOf(this.physics, fields, count, points);
      const found = ranked(
        points.length <= wanted
          ? range(points.length)
          : kMeans(features, features.length / points.length, wanted).labels,
        features,
      );
      const made = new Set(found).size;
      if (made < wanted)
        notes.push(
          `A material of the part has only ${counted(made, "point")} with a strain of ${made > 1 ? "their" : "its"} own, ` +
            `so it has ${counted(made, "cluster")} in place of ${wanted}.`,
        );
      points.forEach((point, k) => (labels[point] = first + found[k]));
      first += made;
      return range(made).map((k) => first - made + k);
    });
    return { labels, own, notes };
  }

  /** Loads that only grow and shrink need no solve online. */
  private meanStrains(proportional: boolean): PartDatabase["strainAt"] {
    const { part, reference, clusters } = this;
    const atFactor = (factor: number): ReferenceStrain => {
      const { ofSupports, ofForces } = referenceStrain(reference, part.loadsAtFactor(factor));
      return { ofSupports: clusterMeans(clusters, ofSupports), ofForces: clusterMeans(clusters, ofForces) };
    };
    if (!proportional) return (time) => atFactor(factorAt(part.options.path, time));
    const unit = atFactor(1);
    return (time) => {
      const scaled = (strain: number): number => factorAt(part.options.path, time) * strain;
      return { ofSupports: unit.ofSupports.map(scaled), ofForces: unit.ofForces.map(scaled) };
    };
  }
}
