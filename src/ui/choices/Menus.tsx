import type { ReactElement } from "react";
import { refusalOf } from "../../studies/hmm/choices/refusals.ts";
import { MODEL_NAMES, modelKeys, SOLVER_NAMES, solverKeys } from "../../studies/hmm/choices/schema.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { edit } from "../state/case-store.ts";
import { ElementFields } from "../structure/PartMeshFields.tsx";
import { withModel, withSolver } from "./edits.ts";
import { isOffered } from "./offers.ts";
import { MODEL_VIEWS, SOLVER_VIEWS } from "./views.ts";

interface Props {
  document: HmmDocument;
}

/** The present choice, and those that the run would take. */
function offered<Name extends string>(
  names: Record<Name, string>,
  present: Name,
  caseWith: (name: Name) => HmmDocument,
): Name[] {
  return (Object.keys(names) as Name[]).filter(
    (name, at) => at === 0 || name === present || !refusalOf(caseWith(name)),
  );
}

export function SolverMenu({ document }: Props): ReactElement {
  const { solver = "continuous" } = document.macro;
  const Options = SOLVER_VIEWS[solver]?.Options;
  return (
    <>
      <SchemaField
        schema={solverKeys.solver}
        path={["macro", "solver"]}
        menu
        value={solver}
        only={offered(SOLVER_NAMES, solver, (name) => withSolver(document, name))}
        onChange={(name: typeof solver) => edit(() => withSolver(document, name))}
      />
      {Options && <Options document={document} />}
    </>
  );
}

export function ModelMenu({ document }: Props): ReactElement {
  const { model = "direct" } = document.sampling;
  const Options = MODEL_VIEWS[model]?.Options;
  return (
    <>
      <SchemaField
        schema={modelKeys.model}
        path={["sampling", "model"]}
        menu
        value={model}
        only={offered(MODEL_NAMES, model, (name) => withModel(document, name))}
        onChange={(name: typeof model) => edit(() => withModel(document, name))}
      />
      {Options && <Options document={document} />}
    </>
  );
}

/** The elements that the solver takes. */
export function SuitedElementFields({ document }: Props): ReactElement {
  return (
    <ElementFields
      document={document}
      offered={(element) => isOffered(document, { ...document, macro: { ...document.macro, element } })}
    />
  );
}

export function ChoiceCards({ document }: Props): ReactElement {
  const OfSolver = SOLVER_VIEWS[document.macro.solver ?? "continuous"]?.Cards;
  const OfModel = MODEL_VIEWS[document.sampling.model ?? "direct"]?.Cards;
  return (
    <>
      {OfSolver && <OfSolver document={document} />}
      {OfModel && <OfModel document={document} />}
    </>
  );
}
