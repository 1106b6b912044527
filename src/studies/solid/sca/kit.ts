// Self-consistent clustering analysis as a nonlinear micro model.
import { product, sum } from "../../../base/arrays.ts";
import { counted, grouped } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { ClusterModel } from "../../../micro/clusters/cluster-model.ts";
import { projected } from "../../../micro/clusters/reference-medium.ts";
import { isMeshed } from "../../../micro/mesh/meshed-cell.ts";
import { kit as cellKit } from "../cell-kit.ts";
import { withDamage } from "../damage.ts";
import type { BuiltModel, Site, SiteForecast, SolidKit } from "../kits.ts";
import type { SolidSettings } from "../settings.ts";
import { prepare, type Prepared, wantedOf } from "./offline.ts";
import { report } from "./report.ts";
import { scaOf } from "./settings.ts";

/** For one solve: in all, for each entry, and for each product. Offline: for each pixel and strain row squared. */
const SECONDS = { solve: 3e-6, entry: 8e-9, product: 1.5e-10, training: 5e-6, pair: 1e-9 };
const SOLVES_PER_STEP = 8;
/** Of the softest solid phase. Clusters that are softer than this together no longer hold. */
const COLLAPSED = 1e-3;

function label(settings: SolidSettings): string {
  const { clusters, medium, calibrate, training } = scaOf(settings);
  const words = [medium === "frozen" && "frozen", training === "own" && "own training", calibrate && "calibrated"];
  return [`SCA ${clusters}`, ...words.filter(Boolean)].join(", ");
}

function forecast(site: Site): SiteForecast {
  const { clusters, others, calibrate } = scaOf(site.settings);
  const { physics, resolution } = site.medium;
  const pixels = product(resolution);
  const count = Math.min(pixels, clusters + others * (site.document.phases.length - 1));
  const n = count * physics.size;
  const offline = pixels * physics.size ** 2 * (SECONDS.training + SECONDS.pair * count ** 2);
  return {
    stepSeconds: SOLVES_PER_STEP * (SECONDS.solve + SECONDS.entry * n ** 2 + SECONDS.product * n ** 3),
    bytesPerPoint: 16 * n * (physics.size + 5) + 2500,
    sharedBytes: 32 * n ** 2 + 8 * pixels,
    prepareSeconds:
      (site.medium.dependence.some(({ slow }) => slow) ? 0 : offline) +
      (calibrate ? 60 * cellKit.forecast(site).stepSeconds : 0),
  };
}

/** On phases that got fewer clusters than were asked for. */
function shortfalls({ cell, database }: Prepared, site: Site): string[] {
  const wanted = wantedOf(cell, site);
  return cell.phases.flatMap(({ name }, phase) => {
    const who = name ? `The phase "${name}"` : `Phase ${phase}`;
    const asked = sum(wanted.filter((_, material) => cell.materials[material].phase === phase));
    const found = database.materialOf.filter((material) => cell.materials[material].phase === phase).length;
    if (found === 0) return [`${who} fills no pixel, so it has no cluster.`];
    if (found === asked) return [];
    return [
      `${who} strains in only ${counted(found, "distinct way")}, so it has ${counted(found, "cluster")}, not ${asked}.`,
    ];
  });
}

function build(arena: Arena, site: Site, prepared: Prepared): BuiltModel {
  const { cell, database, calibration, damage } = prepared;
  const { size } = cell.physics;
  const model = new ClusterModel(arena, cell, database, site.count, scaOf(site.settings).medium);
  const softest = Math.min(
    ...cell.materials.map(({ isVoid, tensor }) => (isVoid ? Infinity : projected(tensor, size).mu)),
  );
  const { stiffness } = model.elastic;
  const warnings = [...site.medium.warnings];
  if (stiffness.some((entry, at) => at % (size + 1) === 0 && entry < COLLAPSED * softest))
    warnings.push(
      "The clusters have lost all stiffness in some direction. Either the pores cut the cell apart, or they are too " +
        "large for so few clusters: take more, and compare with the full cell.",
    );
  const notes = shortfalls(prepared, site);
  if (isMeshed(site.medium))
    notes.push(`Clusters are made of the cell's ${grouped(cell.materialOf.length)} pixels, not of its fitted mesh.`);
  if (!damage.some(Boolean)) return { model, warnings, notes };
  const damaged = withDamage(model, site, calibration?.factors);
  return { model: damaged.model, warnings: [...warnings, ...damaged.warnings], notes: [...notes, ...damaged.notes] };
}

export const kit: SolidKit<Prepared> = { label, forecast, prepare, build, report };
