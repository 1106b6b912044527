import { counted } from "../../base/text.ts";
import { deferred } from "../shell/deferred.tsx";
import type { SolidViews } from "../solid/models.ts";

export const SCA_VIEWS: SolidViews = {
  Options: deferred(async () => (await import("./ScaFields.tsx")).ScaFields),
  Cards: deferred(async () => (await import("./ScaCards.tsx")).ScaCards),
  nameOf: ({ sca }) =>
    [sca?.clusters && counted(sca.clusters, "cluster"), sca?.medium && `${sca.medium} medium`]
      .filter(Boolean)
      .join(", "),
  variants: ({ sca }) => [
    ...[1, 4, 16, 64].map((clusters) => ({ sca: { clusters } })),
    { sca: { clusters: sca?.clusters, medium: "frozen" } },
  ],
};
