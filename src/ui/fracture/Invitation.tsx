import { Zap } from "lucide-react";
import type { ReactElement } from "react";

export function Invitation(): ReactElement {
  return (
    <button
      type="button"
      className="vary-invitation"
      title="Make the part of grains, and watch a crack run through them"
      onClick={async () => (await import("./actions.ts")).breakIt()}
    >
      <Zap size={24} />
      Break it…
    </button>
  );
}
