// All that the first picture needs of the convergence study and of patch recovery.
import { TrendingDown } from "lucide-react";
import type { ReactElement } from "react";
import { recoveryKeys } from "../../studies/hmm/recovery/schema.ts";
import { SchemaField } from "../controls/SchemaField.tsx";
import { deferred } from "../shell/deferred.tsx";
import { currentCase, setValue } from "../state/case-store.ts";
import { firstConvergence } from "./choices.ts";

export const ConvergenceCard = deferred(async () => (await import("./ConvergenceCard.tsx")).ConvergenceCard);
export const RecoveryCard = deferred(async () => (await import("./RecoveryCard.tsx")).RecoveryCard);

export function RecoveryField(): ReactElement {
  const change = (on: boolean): void => setValue(["recovery"], on || undefined);
  return <SchemaField schema={recoveryKeys.recovery} path={["recovery"]} onChange={change} />;
}

export function ConvergenceInvitation(): ReactElement {
  return (
    <button
      type="button"
      className="vary-invitation"
      title="Solve on finer and finer meshes, and see how fast the error falls"
      onClick={() => setValue(["convergence"], firstConvergence(currentCase()))}
    >
      <TrendingDown size={24} />
      Does it converge?
    </button>
  );
}
