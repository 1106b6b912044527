// What the runs of multiresolution clustering add to a part's result.
import { extent, range, sum } from "../../../../base/arrays.ts";
import { subscript } from "../../../../base/text.ts";
import type { Locator } from "../../../../fem/locate.ts";
import { meshBounds } from "../../../../geometry/mesh.ts";
import type { Part } from "../../../../macro/solid/part.ts";
import type { Physics } from "../../../../materials/laws.ts";
import { clusterCountOf, depthOfScale, type Scale } from "../../../../micro/multiresolution/scale.ts";
import type { Addition } from "../../../additions.ts";
import type { Field, Plot, Series } from "../../../result.ts";
import { BAND, mcaSettingsOf } from "../../../solid/mca/settings.ts";
import type { McaRun, McaValues, Reuse } from "../../../solid/mca/values.ts";
import { referenceOf } from "../../../solid/report.ts";
import type { PathRun } from "../../../solid/runs.ts";
import { cellMeans, smallStrain } from "../fields.ts";
import type { PartStandIn } from "./stand-in.ts";
import { strainNorms } from "./training.ts";
import { scaleTree } from "./tree.ts";

const LINE_SAMPLES = 160;
/** With less of the elastic energy in the cluster means, the clusters cannot be trusted to yield. */
const LEAST_RESOLVED = 0.8;
/** Below this share of its elastic stiffness, a part is near its limit load. */
const FLOWING = 0.12;
/**
 * A part's error grows with the elastic energy that its clusters miss, and as it softens. Under moved supports it was
 * found to be up to this share of their product, and under a force about all of it.
 */
const MOVED_SHARE = 0.25;
const MAX_MAPPED = 64;

export interface Setting {
  part: Part;
  physics: Physics;
  locator: Locator;
  /** Of the case's own run, by step. */
  strains: readonly Float64Array[];
}

function standInOf({ standIn }: PathRun): PartStandIn | undefined {
  return standIn as PartStandIn | undefined;
}

function runValues(runs: readonly PathRun[], run: PathRun, { physics, part }: Setting): McaRun {
  const peakOf = ({ last }: PathRun): number => extent(strainNorms(physics, last!.strain, part.points.count))[1];
  const standIn = standInOf(run);
  const groups = standIn?.groups ?? run.groups;
  const scales = groups.map(({ prepared }) => prepared as Scale | undefined);
  const ofCells = part.table.rows * sum(groups.map(({ points }, k) => points.length * clusterCountOf(scales[k])));
  const reference = referenceOf(runs, run);
  const [end, expected] = [run, reference].map(({ steps }) => steps.at(-1)!);
  const comparable = reference !== run && !reference.standIn && end.time === expected?.time;
  const excess = (value: number, exact: number): number => (exact === 0 ? 0 : value / exact - 1);
  const errors = comparable ? (["stress", "strain"] as const).map((key) => excess(end[key][0], expected[key][0])) : [];
  return {
    run: runs.indexOf(run),
    scales: 1 + Math.max(...scales.map(depthOfScale)),
    partClusters: standIn?.clusters.volumes.length ?? 0,
    unknowns: (standIn?.body.unknowns ?? part.space.size) + ofCells,
    force: end.stress[0],
    peakStrain: peakOf(run),
    ...(comparable && {
      peakError: excess(peakOf(run), peakOf(reference)),
      endError: errors.reduce((most, error) => (Math.abs(error) > Math.abs(most) ? error : most)),
    }),
  };
}

/** The greatest normal strain, across its direction and through the point that strains most, if possible by finite elements. */
function linePlot(runs: readonly PathRun[], { part, physics, locator }: Setting): Addition {
  const { dimension: d, size, labels } = physics;
  const { count, coordinates, cellStart } = part.points;
  const smallOf = ({ last }: PathRun): Float64Array =>
    last!.strain.length === count * size ? last!.strain : smallStrain(physics, last!.strain);
  const strain = smallOf(runs.find(({ standIn, last }) => !standIn && last) ?? runs[0]);
  const norms = strainNorms(physics, strain, count);
  const peak = norms.indexOf(extent(norms)[1]);
  const row = range(d).reduce((a, b) =>
    Math.abs(strain[peak * size + b]) > Math.abs(strain[peak * size + a]) ? b : a,
  );
  const axis = row === 0 ? 1 : 0;
  const through = [...coordinates.subarray(peak * d, (peak + 1) * d)];
  const { min, max } = meshBounds(part.space.mesh);
  const samples = range(LINE_SAMPLES).flatMap((k) => {
    const x = min[axis] + ((k + 0.5) / LINE_SAMPLES) * (max[axis] - min[axis]);
    const cell = locator.locate(through.with(axis, x))?.cell;
    return cell === undefined
      ? []
      : [{ x, points: range(cellStart[cell + 1] - cellStart[cell]).map((q) => cellStart[cell] + q) }];
  });
  const held = through.flatMap((x, own) =>
    own === axis ? [] : [`x${subscript(`${own + 1}`)} = ${Number(x.toPrecision(3))}`],
  );
  const plot: Plot = {
    id: "mca-line",
    title: `Strain along ${held.join(", ")}`,
    xLabel: `x${subscript(`${axis + 1}`)}`,
    yLabel: `ε${subscript(labels[row])} at the end`,
  };
  const series = runs.flatMap((run, group): Series[] => {
    if (!run.last) return [];
    const own = smallOf(run);
    const y = samples.map(({ points }) => sum(points.map((point) => own[point * size + row])) / points.length);
    return [{ plot: plot.id, name: run.label, group, role: "points", x: samples.map(({ x }) => x), y }];
  });
  return { plots: [plot], series };
}

function bandOf(runs: readonly PathRun[]): Series[] {
  const references = runs.flatMap((run) => (run.standIn ? [referenceOf(runs, run)] : []));
  const { steps } = references.find(({ standIn }) => !standIn) ?? {};
  if (!steps) return [];
  const x = [0, ...steps.map(({ strain }) => strain[0])];
  const side = (factor: number): number[] => [0, ...steps.map(({ stress }) => factor * stress[0])];
  const name = `FE ± ${100 * BAND} %`;
  return [
    {
      plot: "load",
      name,
      role: "guide",
      x: [...x.toReversed(), ...x],
      y: [...side(1 + BAND).toReversed(), ...side(1 - BAND)],
    },
  ];
}

function interactionOf({ database: { D, volumes }, body }: PartStandIn): number[][] {
  const size = body.unknowns / volumes.length;
  const blockRow = (row: number, J: number): Float64Array =>
    D.subarray(row * body.unknowns + J * size, row * body.unknowns + (J + 1) * size);
  return range(volumes.length).map((I) =>
    range(volumes.length).map((J) => Math.hypot(...range(size).flatMap((row) => [...blockRow(I * size + row, J)]))),
  );
}

function fieldsOf(standIn: PartStandIn | undefined, { part, physics, strains }: Setting): Field[] {
  const frames = strains.map((strain) => cellMeans(part, strainNorms(physics, strain, part.points.count), 1, 0));
  const values = frames.at(-1)!;
  const fields: Field[] = [
    {
      id: "strainNorm",
      label: "Strain |ε|",
      on: "cells",
      values,
      frames: [new Float32Array(values.length), ...frames],
    },
  ];
  if (!standIn) return fields;
  const clusters = Float32Array.from(part.table.elements, ({ firstPoint }) => standIn.clusters.labels[firstPoint] + 1);
  return [...fields, { id: "cluster", label: "Cluster", on: "cells", values: clusters }];
}

function doubtsOf(run: PathRun, runs: readonly PathRun[]): string[] {
  const standIn = standInOf(run);
  if (!standIn) return [];
  const { resolved, forced, body } = standIn;
  const doubts = [
    resolved < LEAST_RESOLVED &&
      `The clusters of "${run.label}" hold only ${Math.round(100 * resolved)} % of the part's elastic energy. ` +
        "The rest cannot yield, so the part is too strong. Take more clusters.",
    resolved < 1 - 1e-9 &&
      body.softest < FLOWING &&
      `In "${run.label}" the part flows with little hardening. Clusters of the elastic strain miss the bands in ` +
        "which it does so, and may be far too strong. Compare with finite elements in the part.",
  ].filter((doubt) => typeof doubt === "string");
  const likely = (forced ? 1 : MOVED_SHARE) * (1 - resolved) * (1 / body.softest - 1);
  const isMeasured = !referenceOf(runs, run).standIn;
  if (doubts.length > 0 || isMeasured || !(likely > BAND)) return doubts;
  return [
    `In "${run.label}" the part softens too much for so few clusters, and may be over ${100 * BAND} % too stiff. ` +
      "Take more, or compare with finite elements in the part.",
  ];
}

function reuseOf(run: PathRun): Reuse {
  const scales = run.groups.flatMap(({ prepared }) =>
    (prepared as Scale | undefined)?.database ? [prepared as Scale] : [],
  );
  return { cells: scales.length > 0 && scales.every(({ reused }) => reused), part: standInOf(run)?.reused ?? false };
}

export function mcaReport(runs: readonly PathRun[], setting: Setting): Addition[] {
  const [own] = runs;
  const standIn = standInOf(own);
  const clustered = runs.filter(({ settings, last }) => settings.model === "mca" && last);
  const mca: McaValues = {
    runs: clustered.map((run) => runValues(runs, run, setting)),
    ...(standIn && {
      resolved: standIn.resolved,
      ...(mcaSettingsOf(own.settings).rescale && { stiffening: standIn.stiffening }),
      ...(standIn.clusters.volumes.length <= MAX_MAPPED && { interaction: interactionOf(standIn) }),
      ...scaleTree(standIn, setting.physics),
    }),
  };
  const notes = [...new Set(clustered.flatMap((run) => standInOf(run)?.notes ?? []))];
  const warnings = clustered.flatMap((run) => doubtsOf(run, runs));
  const measured = { mca: { reused: clustered.map(reuseOf) } };
  return [
    { values: { mca }, measured, series: bandOf(runs), fields: fieldsOf(standIn, setting), notes, warnings },
    linePlot(runs, setting),
  ];
}
