import { Anvil } from "lucide-react";
import type { ReactElement } from "react";
import { useCase } from "../state/case-store.ts";
import { isPlastic } from "./shape.ts";

export function Invitation(): ReactElement | null {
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
