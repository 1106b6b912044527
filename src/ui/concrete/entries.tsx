// All that the first picture needs of the concrete study.
import { deferred } from "../shell/deferred.tsx";

const views = (): Promise<typeof import("./views.ts")> => import("./views.ts");

export const ConcretePanes = deferred(async () => (await views()).Panes, {
  standIn: (message) => <div className="pane awaited">{message}</div>,
});
export const ConcretePanel = deferred(async () => (await views()).Panel);
export const ConcreteCards = deferred(async () => (await views()).Cards);
