// All that the first picture needs of sharing.
import { Pin } from "lucide-react";
import type { ReactElement } from "react";
import { deferred } from "../shell/deferred.tsx";
import { useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import "../styles/sharing.css";
import { isAnswered } from "./answer.ts";
import { pin, usePin } from "./pin-store.ts";

const Comparison = deferred(async () => (await import("./Comparison.tsx")).Comparison);
export const EmbedBar = deferred(async () => (await import("./EmbedBar.tsx")).EmbedBar);
export const PresentationBar = deferred(async () => (await import("./PresentationBar.tsx")).PresentationBar);

export function PinCard(): ReactElement | null {
  const pinned = usePin((state) => state.pinned);
  return pinned ? <Comparison pinned={pinned} /> : null;
}

export function PinButton(): ReactElement {
  const document = useCase();
  const answered = useRuns((runs) => isAnswered(document, runs));
  const again = usePin((state) => state.pinned !== undefined);
  return (
    <button
      type="button"
      className="quiet pin-button"
      title={
        answered ? "Keep this result, change something, and see the difference" : "Only a finished run can be pinned"
      }
      aria-disabled={!answered}
      onClick={answered ? pin : undefined}
    >
      <Pin size={14} /> {again ? "Pin this instead" : "Pin to compare"}
    </button>
  );
}
