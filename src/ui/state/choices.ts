// The choices of how a case is shown. They belong to the view, which a link carries, and never to the case.
import { useLayoutEffect, useState } from "react";
import { type ChoiceName, type Chosen, type PaneName, parseView, type View } from "../../case/view-schema.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { Case } from "../../studies/registry.ts";
import { isTested } from "../solid/shape.ts";
import { currentCase, useCaseStore } from "./case-store.ts";
import { setView, useView, type ViewState } from "./view-store.ts";

/** A shared view comes ahead of the results that it looks at, so it outlasts their arrival: until the user acts. */
let arriving = false;

useCaseStore.subscribe(() => (arriving = false));
for (const event of ["pointerdown", "keydown"]) addEventListener(event, () => (arriving = false), true);

export function isArriving(): boolean {
  return arriving;
}

function choose(key: string, value: unknown): void {
  const { [key]: before, ...others } = useView.getState().choices;
  if (value !== before) setView({ choices: value === undefined ? others : { ...others, [key]: value } });
}

type Change<Value> = Value | ((before: Value) => Value);

/** Like `useState`. The choice lapses when `subject`, if there is one, changes or is no longer shown. */
export function useChoice<Name extends ChoiceName, Value = Chosen<Name>>(
  pane: PaneName,
  name: Name,
  usual: NoInfer<Value>,
  subject?: string,
): [Value, (change: Change<Value>) => void] {
  const key = `${pane}.${name}`;
  const [first] = useState(usual);
  const read = ({ choices }: ViewState): Value => (choices[key] as Value | undefined) ?? first;
  useLayoutEffect(() => () => void (subject === undefined || arriving || choose(key, undefined)), [key, subject]);
  function set(change: Change<Value>): void {
    const value = change instanceof Function ? change(read(useView.getState())) : change;
    choose(key, value === first ? undefined : value);
  }
  return [useView(read), set];
}

/** What differs from how the case would open by itself. */
export function viewOf(document: Case, { load, picked, estimate, clocks, choices }: ViewState): View {
  const { study, dimension } = document;
  const point = { cell: {}, hmm: { picked }, resonance: { estimate }, concrete: {} }[study];
  const shown: Record<PaneName, unknown> = {
    micro: true,
    cell: study === "cell",
    window: study === "concrete" || Object.values(point)[0],
    part: study === "hmm" || study === "concrete" || isTested(document),
    sweep: study === "resonance",
    pores: isFlow(document),
    finer: isFlow(document),
    resolved: study !== "resonance",
    compared: study === "hmm",
  };
  const times = { "part.time": clocks.study, "window.time": clocks.probe };
  const ofPanes = [...Object.entries(choices), ...Object.entries(times).filter(([, share]) => share !== 1)];
  const entries = [
    ...Object.entries({ load: (dimension > 1 && study !== "hmm" && load) || undefined, ...point }),
    ...ofPanes.filter(([key]) => shown[key.split(".")[0] as PaneName]),
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function currentView(): View {
  return viewOf(currentCase(), useView.getState());
}

/** To be called once the case is open. A point that cannot be one of this case is left out. */
export function showView(view: unknown): void {
  const document = currentCase();
  const { load = 0, picked, estimate, "part.time": study = 1, "window.time": probe = 1, ...choices } = parseView(view);
  const [point, box] = [picked as Chosen<"picked"> | undefined, estimate as Chosen<"estimate"> | undefined];
  // The run moves each size to whole elements.
  const swept = box && document.study === "resonance" && document.sizes.some((R) => Math.abs(R - box.R) <= 2);
  arriving = true;
  setView({
    load: load as number,
    picked: document.study === "hmm" && point?.length === document.dimension ? point : undefined,
    estimate: swept && box.method < document.methods.length ? box : undefined,
    clocks: { study: study as number, probe: probe as number },
    choices,
  });
}
