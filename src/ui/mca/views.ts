import { deferred } from "../shell/deferred.tsx";
import type { SolidProps, SolidViews } from "../solid/models.ts";
import { variantName } from "./names.ts";

export const mcaViews: SolidViews = {
  Options: deferred<SolidProps>(async () => (await import("./McaOptions.tsx")).McaOptions),
  Cards: deferred<SolidProps>(async () => (await import("./McaCards.tsx")).McaCards),
  nameOf: ({ mca }) => variantName(mca),
};
