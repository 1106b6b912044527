import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";

export const nonconformingSolverViews: Views = {
  Cards: deferred(async () => (await import("./PartCards.tsx")).PartCards),
  entering: (document) => ({ ...document, macro: { ...document.macro, element: "Q1" } }),
};

export const nonconformingModelViews: Views = {
  Options: deferred(async () => (await import("./WindowOptions.tsx")).WindowOptions),
  Cards: deferred(async () => (await import("./WindowCards.tsx")).WindowCards),
};
