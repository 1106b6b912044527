// Which nonlinear micro models suit a case. The menus and the run both ask here.
import type { SharedCase } from "../../case/shared-schema.ts";
import { isNested } from "../../micro/nested/spec.ts";
import type { CellCase } from "../cell/schema.ts";
import { whyNotNetwork } from "./network/refusal.ts";
import { whyNotMca } from "./mca/refusal.ts";
import { whyNotDeflated } from "./deflated/refusal.ts";
import type { SolidKeys, SolidModelName } from "./schema.ts";
import { settingsOf, type SolidSettings } from "./settings.ts";

/** A sentence that names the cause, or nothing if the model suits the case. */
type Refusal = (document: SharedCase, settings: SolidSettings) => string | undefined;

const MODELS: Partial<Record<SolidModelName, Refusal>> = {
  network: whyNotNetwork,
  deflated: whyNotDeflated,
  sca({ micro, phases }, { finite }) {
    if (phases.some(({ damage }) => damage?.energy !== undefined))
      return "A fracture energy needs the size of an element, which the scattered clusters of SCA do not have.";
    if (micro.kind === "formula") return "Clusters are found within phases, and a formula has none. Draw the cell.";
    return finite ? "Clustering analysis is for small strain." : undefined;
  },
  mca: whyNotMca,
};

/** The models that take the `damage` of phases. */
const DAMAGED = new Set<SolidModelName>(["cell", "sca", "deflated"]);

export function hasDamage({ phases }: Pick<SharedCase, "phases">): boolean {
  return phases.some((phase) => phase.damage && phase.plasticity && !phase.void);
}

const FINER_CELLS = 'Of the micro models, only "Multiresolution clusters" takes cells within cells along a load path.';

export function whyNotSolidRuns(document: SharedCase, keys: SolidKeys): string | undefined {
  if (document.physics !== "elasticity") return "Plasticity is for solids. Choose elasticity.";
  if (document.dimension === 1) return "Nonlinear solids are solved in 2D and 3D.";
  if (document.micro.aperiodic || document.micro.kind === "random")
    return "A nonlinear cell is one period, which this medium does not have.";
  const isInPart = "macro" in document;
  for (const settings of settingsOf(keys, [])) {
    if (settings.finite && settings.bBar) return "B-bar elements are for small strain. Use elements of degree 2.";
    if (hasDamage(document) && (settings.finite || settings.scheme === "direct" || !DAMAGED.has(settings.model)))
      return "Damage is for small strain, with SCA, deflated clusters, or the full cell in the monolithic or staggered scheme.";
    if (settings.follow && (!hasDamage(document) || settings.model === "deflated" || !isInPart))
      return 'To follow a crack takes a part with damage, and SCA or the full cell. Turn "follow" off.';
    if (settings.model !== "mca" && isNested(document)) return FINER_CELLS;
    const reason = MODELS[settings.model]?.(document, settings);
    if (reason) return reason;
  }
  return undefined;
}

export function whyNotTest(document: CellCase): string | undefined {
  const { test = {}, coupling } = document;
  if (coupling !== "periodic") return "The test machine loads a periodic cell. Choose periodic coupling.";
  if (settingsOf(test, []).some(({ scheme }) => scheme === "direct"))
    return "The direct scheme solves a structure together with its cells, and the test machine has no structure.";
  return whyNotSolidRuns(document, test);
}
