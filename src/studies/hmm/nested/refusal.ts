// What a nested material cannot be combined with. It is light, so that the menus may ask too.
import { InputError } from "../../../base/errors.ts";
import { isNested } from "../../../micro/nested/spec.ts";
import type { HmmCase } from "../schema.ts";

export function nestedRefusal(document: HmmCase): InputError | undefined {
  if (!isNested(document)) return undefined;
  if (document.macro.solver === "nonlinear") {
    return new InputError("The nonlinear solver needs a material of one cell, and this one has finer cells.", {
      path: ["macro", "solver"],
    });
  }
  if ((document.sampling.model ?? "direct") === "direct") return undefined;
  return new InputError("A material with finer cells needs each window solved directly.", {
    path: ["sampling", "model"],
  });
}
