// The full finite element cell, and the plain material that needs none.
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import { type Arena, withArena } from "../../kernels/heap.ts";
import { matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import { FullHost } from "../../micro/damage/full-host.ts";
import { CellSystem } from "../../micro/solid/cell-system.ts";
import { bytesPerCell, FullCell, type Scheme } from "../../micro/solid/full-cell.ts";
import { PlainModel } from "../../micro/solid/plain-model.ts";
import { solidCell } from "../../micro/solid/solid-cell.ts";
import { withDamage } from "./damage.ts";
import type { BuiltModel, Site, SiteForecast, SolidKit } from "./kits.ts";
import { hasDamage } from "./refusal.ts";
import type { SolidSettings } from "./settings.ts";

/** To ask a law, to add one product to an element's matrix, and for one product of a factorisation. */
const SECONDS = { law: 1e-7, finiteLaw: 1.2e-7, element: 5e-10, factor: 6e-10, entry: 1e-8 };
/** Of one cell in a plastic step. */
const EVALUATIONS = { monolithic: 4.5, staggered: 9, direct: 9 };

/** A modulus below this share of the greatest counts as none. */
const LOOSE = 1e-10;

const LABELS = {
  vectors: "Monolithic",
  factor: "Monolithic, factor kept",
  nothing: "Monolithic, nothing kept",
  staggered: "Staggered",
  direct: "Direct, not condensed",
};

function schemeOf({ scheme, keep, shareElastic, maxIterations }: SolidSettings): Scheme {
  if (scheme === "direct") return { scheme: "monolithic", keep: "factor", shareElastic: false, maxIterations };
  return { scheme, keep, shareElastic, maxIterations };
}

export function systemOf(arena: Arena, { document, at, settings, medium }: Site): CellSystem {
  return new CellSystem(arena, solidCell(document, at, settings, medium));
}

/** One assembly, one factorisation and its solves. */
function evaluationSeconds({ assembly, symbolic, size, solid }: CellSystem): number {
  const { elements, rows, weights } = assembly.table;
  const products = elements.reduce(
    (all, { unknowns, pointCount }) => all + pointCount * (unknowns.length + size) ** 2,
    0,
  );
  const pivots = symbolic?.supernodes.reduce((all, own) => all + own.width * own.rows.length ** 2, 0) ?? 0;
  return (
    weights.length * (SECONDS.law + (solid.finite ? SECONDS.finiteLaw * size ** 1.5 : 0)) +
    SECONDS.element * products * rows +
    (SECONDS.factor * pivots) / 2 +
    SECONDS.entry * (symbolic?.valueCount ?? 0)
  );
}

function forecast(site: Site): SiteForecast {
  const { settings } = site;
  return withArena((arena) => {
    const system = systemOf(arena, site);
    const again = settings.scheme === "monolithic" && settings.keep === "nothing" ? 1.7 : 1;
    const spared =
      !settings.shareElastic || settings.finite || system.nonlinearElastic ? 1 : system.historySize > 0 ? 0.6 : 0.01;
    return {
      stepSeconds: evaluationSeconds(system) * EVALUATIONS[settings.scheme] * again * spared,
      bytesPerPoint: bytesPerCell(system, schemeOf(settings)),
      sharedBytes: 2 * arena.bytes + 8 * (system.symbolic?.valueCount ?? 0),
    };
  });
}

function build(arena: Arena, site: Site): BuiltModel {
  const system = systemOf(arena, site);
  const Cell = hasDamage(site.document) ? FullHost : FullCell;
  const model = new Cell(arena, system, site.count, schemeOf(site.settings));
  const warnings = [...system.solid.warnings];
  const { size, elasticTangent } = model;
  const { values } = symmetricSpectrum(matrixOf(size, size, (i, j) => elasticTangent[i * size + j]));
  if (!(values[size - 1] > 0))
    throw new InputError("The cell carries no load: its solid does not reach from one side to the other.", {
      path: ["micro"],
    });
  if (values[size - site.medium.physics.size] < LOOSE * values[size - 1])
    warnings.push("The cell's solid does not hold together in every direction, so some strains meet no stress.");
  if (system.pieces > 1)
    warnings.push(
      `The cell's solid is in ${counted(system.pieces, "separate piece")}. One that floats carries no load.`,
    );
  else if (model.mechanisms > 0)
    warnings.push("Some of the cell's solid can turn freely: it floats, or hangs by a corner or an edge.");
  const { notes } = system.solid;
  if (!(model instanceof FullHost)) return { model, warnings, notes };
  const damaged = withDamage(model, site);
  return { model: damaged.model, warnings: [...warnings, ...damaged.warnings], notes: [...notes, ...damaged.notes] };
}

export const kit: SolidKit = {
  label: ({ scheme, keep }) => LABELS[scheme === "monolithic" ? keep : scheme],
  forecast,
  build,
};

/** For the regions of a structure that have no microstructure, whichever model the others take. */
export const plainKit: SolidKit = {
  label: () => "Plain",
  forecast: () => ({ stepSeconds: 2e-6, bytesPerPoint: 112, sharedBytes: 0 }),
  build(_arena, { document, at, settings, medium, count }) {
    if (hasDamage(document))
      throw new InputError('A plain region takes damage only with the micro model "Deflated clusters".');
    const [law] = solidCell(document, at, { finite: settings.finite }, medium).laws;
    return { model: new PlainModel(law, count) };
  },
};
