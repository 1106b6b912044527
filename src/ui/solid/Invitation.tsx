import { Anvil } from "lucide-react";
import type { ReactElement } from "react";
import { Invitation as BreakInvitation } from "../fracture/Invitation.tsx";
import { useCase } from "../state/case-store.ts";
import { isPlastic } from "./shape.ts";

function YieldInvitation(): ReactElement | null {
  const document = useCase();
  const { micro, dimension, study } = document;
  const hasPhases = micro.kind !== "formula" && micro.kind !== "random";
  if (!hasPhases || dimension === 1 || isPlastic(document)) return null;
  return (
    <button
      type="button"
      className="vary-invitation"
      title={study === "cell" ? "Put the cell into a test machine" : "Give every point of the part a plastic cell: FE²"}
      onClick={async () => (await import("./actions.ts")).loadPastYield()}
    >
      <Anvil size={24} />
      Load it past yield…
    </button>
  );
}

/** The ways past the linear range. */
export function Invitation(): ReactElement {
  const document = useCase();
  return (
    <>
      <YieldInvitation />
      {document.study === "hmm" && document.dimension === 2 && <BreakInvitation />}
    </>
  );
}
