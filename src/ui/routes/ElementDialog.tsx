import { type ReactElement, useEffect, useMemo, useState } from "react";
import { toFailure } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { meshBounds } from "../../geometry/mesh.ts";
import { between } from "../../geometry/polygon.ts";
import { physicsOf } from "../../materials/laws.ts";
import type { ElementResponse } from "../../studies/hmm/routes/element-response.ts";
import type { Focus } from "../../studies/study.ts";
import { Modal } from "../dialogs/Modal.tsx";
import { nearestWindow } from "../state/probing.ts";
import { startSolverWorker } from "../state/solver-worker.ts";
import { elementAt } from "./element-at.ts";
import { ElementView } from "./ElementView.tsx";
import { closeElement, type Subject } from "./store.ts";
import "../styles/routes.css";

function focusOf({ shown, picked }: Subject): Focus {
  const structure = shown.result.structure!;
  const { min, max } = meshBounds(structure.mesh);
  const { index, at } = nearestWindow(structure, picked ?? between(min, max, 0.3));
  return { at, strain: [], element: elementAt(structure, index), transfer: true };
}

/** Solves the windows of one element in a worker of its own, which ends with the dialog. */
export function ElementDialog({ subject }: { subject: Subject }): ReactElement {
  const { document } = subject.shown;
  const focus = useMemo(() => focusOf(subject), [subject]);
  const physics = useMemo(() => physicsOf(document), [document]);
  const [{ response, problem }, setAnswer] = useState<{ response?: ElementResponse; problem?: string }>({});

  useEffect(() => {
    const worker = startSolverWorker();
    Promise.race([worker.runner.run({ document, focus, inspect: true, budget: Infinity }), worker.death])
      .then((outcome) => {
        if (outcome.kind === "done") setAnswer({ response: outcome.result.values as ElementResponse });
        if (outcome.kind === "failed") setAnswer({ problem: outcome.failure.reason });
      })
      .catch((error: unknown) => setAnswer({ problem: `The solver stopped: ${toFailure(error).message}` }))
      .finally(() => worker.terminate());
    return () => worker.terminate();
  }, [document, focus]);

  return (
    <Modal title={`Inside the element at ${briefPoint(focus.at!)}`} wide onClose={closeElement}>
      {response ? (
        <ElementView response={response} physics={physics} />
      ) : problem ? (
        <p role="alert">{problem}</p>
      ) : (
        <div className="element-waiting" role="status">
          <progress aria-label="Solving" />
          Solving each window for each node's unit {physics.kind === "elasticity" ? "displacements" : "temperature"}…
        </div>
      )}
    </Modal>
  );
}
