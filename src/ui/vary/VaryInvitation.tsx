import { ChartSpline } from "lucide-react";
import type { ReactElement } from "react";
import { currentCase, setValue } from "../state/case-store.ts";
import "../styles/vary.css";
import { firstSweep } from "./choices.ts";

export function VaryInvitation(): ReactElement {
  return (
    <button
      type="button"
      className="vary-invitation"
      title="Plot the result against any number of the case, or find the value that gives a target"
      onClick={() => setValue(["vary"], firstSweep(currentCase()))}
    >
      <ChartSpline size={24} />
      Sweep a number…
    </button>
  );
}
