import { InputError } from "../../../base/errors.ts";
import { windowsOf } from "../../../micro/build-model.ts";
import { buildMedium } from "../../../micro/medium/build.ts";
import { MeshModel } from "../../../micro/mesh/mesh-model.ts";
import { RaisedModel } from "../../../micro/mesh/raised-model.ts";
import { UnsymmetricCell, UnsymmetricWindows } from "../../../micro/nonlinear/unsymmetric.ts";
import { WindowModel } from "../../../micro/window/window-model.ts";
import type { SolverKit } from "../choices/kits.ts";
import { Materials } from "../materials.ts";
import { isUnsymmetric } from "./dependence.ts";
import { solveOthers } from "./others.ts";
import { Part } from "./part.ts";
import { tensorCurves } from "./plots.ts";
import { sharpened, solveCase } from "./run.ts";
import { handlerFor } from "./samples.ts";
import type { WindowState } from "./values.ts";

export const kit: SolverKit = {
  solveCase,

  createHandler: (document, arena) => handlerFor(new Materials(document, arena)),

  microModel(document, arena) {
    if (!isUnsymmetric(document)) return undefined;
    const { sampling, epsilon, tolerance } = document;
    const coupling = sampling.method.kind === "dirichlet" ? "dirichlet" : "periodic";
    const medium = buildMedium({ ...document, unsymmetric: true });
    const usual = windowsOf(arena, medium, sampling, epsilon, tolerance);
    if (usual instanceof MeshModel && !(usual instanceof RaisedModel))
      return { medium, model: new UnsymmetricCell(medium, coupling, tolerance) };
    const windows = new WindowModel(arena, medium, sampling, epsilon, tolerance);
    return { medium, model: new UnsymmetricWindows(medium, windows, coupling, tolerance) };
  },

  async compare(given, solution, context) {
    const materials = given.with(sharpened(given.document));
    const part = new Part(materials, solution.run.space.mesh, context, solution.run);
    const others = await solveOthers(materials, part, solution, context);
    if (others.warnings.length > 0) throw new InputError(others.warnings[0], { path: ["macro", "nonlinear"] });
    return others;
  },

  atWindow(materials, number, { at, span }) {
    const nonlinear: WindowState = { u: materials.document.u ?? 0 };
    return { values: { nonlinear }, ...(span && tensorCurves(materials, number, at!, span)) };
  },
};
