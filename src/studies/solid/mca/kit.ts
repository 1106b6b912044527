// Multiresolution clustering: cells of clusters within each other. The part's own clusters are in hmm/solid/mca.
import { product, sum } from "../../../base/arrays.ts";
import { counted } from "../../../base/text.ts";
import { solidKinematics } from "../../../materials/solid/phase-law.ts";
import { MultiresolutionModel } from "../../../micro/multiresolution/model.ts";
import { trainScales } from "../../../micro/multiresolution/offline.ts";
import { type Scale, scalesLeftOut } from "../../../micro/multiresolution/scale.ts";
import type { Made } from "../../../micro/nested/spec.ts";
import type { Site, SiteForecast, SolidKit } from "../kits.ts";
import type { SolidSettings } from "../settings.ts";
import { checkReport, recordStrains } from "./check.ts";
import { cellChangesOf, clustersAt, mcaSettingsOf } from "./settings.ts";
import { Shelf } from "./shelf.ts";

/** To ask a law, to start an iteration, for one product of a factorisation, and to train on one pixel and component. */
const SECONDS = { law: 1.5e-7, iteration: 2e-6, factor: 4e-10, pixel: 4e-6 };
/** Of the part in one step, and of a cell in one answer. */
const ITERATIONS = { part: 4, cell: 2 };
const LAW_NUMBERS = 7;

function forecast({ document, medium, settings, count }: Site): SiteForecast {
  const mca = mcaSettingsOf(settings);
  const { size } = solidKinematics(medium.physics, settings.finite);
  const ofLaw = { seconds: SECONDS.law * (settings.finite ? size : 1), numbers: LAW_NUMBERS };
  function costOf({ phases }: Made, depth: number): typeof ofLaw {
    if (depth >= mca.scales) return ofLaw;
    const counts = phases.map((_, phase) => clustersAt(mca, depth)[phase === 0 ? 0 : 1]);
    const beneath = phases.map(({ cell }) => (cell ? costOf(cell, depth + 1) : ofLaw));
    const total = (key: keyof typeof ofLaw): number => sum(beneath.map((own, phase) => counts[phase] * own[key]));
    const n = size * sum(counts);
    return {
      seconds: ITERATIONS.cell * (total("seconds") + SECONDS.iteration + SECONDS.factor * n ** 3),
      numbers: total("numbers") + n * (2 + size),
    };
  }
  const { seconds, numbers } = costOf(document, 1);
  // Only the clusters of the part have cells, and not all its points.
  const share = mca.part > 0 ? Math.min(1, mca.part / count) : 1;
  const ofPart = mca.part > 0 ? (SECONDS.factor * (size * share * count) ** 3) / count : 0;
  return {
    stepSeconds: ITERATIONS.part * (share * seconds + ofPart),
    bytesPerPoint: 16 * share * numbers,
    sharedBytes: 32 * numbers,
    prepareSeconds: SECONDS.pixel * size * (product(medium.resolution) + share * count * count * 0.01),
  };
}

function label(settings: SolidSettings): string {
  const { part, scales, rescale } = mcaSettingsOf(settings);
  const isPart = settings.keyPath[0] === "macro";
  const changed =
    (settings.keyPath.at(-2) === "compare" && settings.compare![Number(settings.keyPath.at(-1))].mca) || {};
  const isPlain = isPart && part === 0 && scales === 1;
  const words = [
    isPlain ? "Plain FE" : isPart && part === 0 ? "FE-SCA" : "MCA",
    isPart && part > 0 && (changed.part || !changed.scales) && counted(part, "cluster"),
    scales < Infinity && !isPlain && counted(scales, "scale"),
    isPart && part > 0 && !rescale && "fixed C₀",
    cellChangesOf(changed),
  ];
  return words.filter(Boolean).join(", ");
}

export const kit: SolidKit<Scale> = {
  label,
  forecast,
  leftOut: scalesLeftOut,
  drive: recordStrains,
  report: checkReport,
  prepare({ document, settings }, context) {
    const mca = mcaSettingsOf(settings);
    const scale = trainScales(document, {
      ...mca,
      levels: mca.scales - 1,
      finite: settings.finite,
      clustersAt: (depth) => clustersAt(mca, depth),
      kept: (key, make) => Shelf.in(context.memo).kept(key, make),
      onWork: () => context.progress({ share: 0, label: "Clustering the cells" }),
    });
    return Promise.resolve(scale);
  },
  build(arena, { settings, count }, scale) {
    const { finite, tolerance } = settings;
    const { selfConsistent } = mcaSettingsOf(settings);
    const model = new MultiresolutionModel(arena, scale, count, { finite, selfConsistent, tolerance });
    return { model, warnings: scale.warnings, notes: scale.notes };
  },
};
