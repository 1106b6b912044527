import { withSolver } from "../choices/edits.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { currentCase } from "../state/case-store.ts";
import { choosePhysics } from "../state/shelf.ts";
import { setView, toast } from "../state/view-store.ts";
import { chooseTool, editPart, focusPicture } from "../structure/editor-store.ts";

export function drawNotch(): void {
  chooseTool("notch");
  focusPicture({ preventScroll: false });
}

/** Turns the present plane part into one of grains, and loads it until it breaks. */
export function breakIt(): void {
  if (currentCase().physics !== "elasticity") choosePhysics("elasticity");
  const before = (currentCase() as HmmDocument).macro;
  setView({ picked: undefined });
  editPart((document) => withSolver(document, "fracture"));
  const { boundary } = (currentCase() as HmmDocument).macro;
  const pulled = boundary.some((condition) => !before.boundary.includes(condition));
  toast(`The part is now made of grains, on a coarse mesh${pulled ? ", and is pulled at its ends" : ""}.`, {
    label: "Draw a notch",
    act: drawNotch,
  });
}
