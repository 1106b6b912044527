import type { ReactElement } from "react";
import { deferred } from "../shell/deferred.tsx";
import { setValue, useCaseStore, valueAt } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { openElement, useElementView } from "./store.ts";

const RouteOptions = deferred(async () => (await import("./RouteOptions.tsx")).RouteOptions);
const RoutesCard = deferred(async () => (await import("./RoutesCard.tsx")).RoutesCard);
const WindowCard = deferred(async () => (await import("./WindowCard.tsx")).WindowCard);
const ElementDialog = deferred(async () => (await import("./ElementDialog.tsx")).ElementDialog);

function useComparing(): boolean {
  return useCaseStore((state) => valueAt(state.document, ["routes"]) !== undefined);
}

export function RouteFields(): ReactElement {
  const comparing = useComparing();
  const solved = useRuns((runs) => runs.study.fresh && runs.study.shown?.result.structure?.windows !== undefined);
  return (
    <>
      <label
        className="check"
        title="Also finds the element matrices by FE-HMM's multipliers and by FE²'s condensation."
      >
        <input
          type="checkbox"
          checked={comparing}
          onChange={(event) => setValue(["routes"], event.target.checked ? {} : undefined)}
        />
        Compare FE-HMM with FE²
      </label>
      {comparing && <RouteOptions />}
      <div className="button-row">
        <button type="button" disabled={!solved} onClick={openElement}>
          Look inside an element
        </button>
      </div>
    </>
  );
}

export function RouteCards(): ReactElement {
  const comparing = useComparing();
  const probed = useRuns(({ probe }) => valueAt(probe.shown, ["result", "values", "state"]) !== undefined);
  const subject = useElementView((view) => view.subject);
  return (
    <>
      {probed && <WindowCard />}
      {comparing && <RoutesCard />}
      {subject && <ElementDialog subject={subject} />}
    </>
  );
}
