// All that the first picture needs of sharing.
import { Pin } from "lucide-react";
import type { ReactElement } from "react";
import { deferred } from "../shell/deferred.tsx";
import { useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { isAnswered } from "./answer.ts";
import { pin, usePin } from "./pin-store.ts";

const Comparison = deferred(async () => (await import("./Comparison.tsx")).Comparison);
export const EmbedBar = deferred(async () => (await import("./EmbedBar.tsx")).EmbedBar);
export const PresentationBar = deferred(async () => (await import("./PresentationBar.tsx")).PresentationBar);

export function PinCard(): ReactElement {
  const document = useCase();
  const pinned = usePin((state) => state.pinned);
  const answered = useRuns((runs) => isAnswered(document, runs));
  if (pinned) return <Comparison pinned={pinned} />;
  return (
    <button
      type="button"
      className="vary-invitation"
      title="Keep this result, change something, and see the difference"
      aria-disabled={!answered}
      onClick={answered ? pin : undefined}
    >
      <Pin size={24} />
      Pin to compare
    </button>
  );
}
