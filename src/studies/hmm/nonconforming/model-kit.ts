import type { Monitor } from "../../../micro/estimator.ts";
import { NonconformingModel } from "../../../micro/nonconforming/model.ts";
import type { OpenBox } from "../../../micro/model.ts";
import type { ViewedBox } from "../../box-view.ts";
import type { ModelKit } from "../choices/kits.ts";
import { report } from "./report.ts";
import { windowView } from "./window-view.ts";

const ON_THE_GRID = "Nonconforming windows are solved on the plain grid, so the cell's own elements have no effect.";

class ViewedModel extends NonconformingModel {
  override open(x: readonly number[], monitor?: Monitor): OpenBox | ViewedBox {
    const open = super.open(x, monitor);
    return open.nonconforming ? { ...open, view: (strain, round) => windowView(open, strain, round) } : open;
  }
}

export const kit: ModelKit = {
  build(arena, medium, { sampling, epsilon, tolerance }) {
    if (medium.meshable || medium.degree) medium.warnings.push(ON_THE_GRID);
    return new ViewedModel(arena, medium, sampling, epsilon, tolerance, sampling.nonconforming?.solver ?? "cg");
  },
  report,
};
