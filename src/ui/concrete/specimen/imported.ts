import type { ImportedMesh } from "../../../io/starter-part.ts";
import { viewsOf } from "../experiments.ts";
import type { ConcreteDocument } from "../state.ts";
import { withOutline } from "./stand-in.ts";

/** An experiment that has no specimen gives way to a structure. */
export function withImportedSpecimen(document: ConcreteDocument, mesh: ImportedMesh): ConcreteDocument {
  const experiment = viewsOf(document.experiment).specimen ? document.experiment : "structure";
  return withOutline({ ...document, experiment }, viewsOf(experiment).specimen!, mesh);
}
