import { nameOf, recipeOf } from "../../studies/solid/network/recipe.ts";
import type { Variant } from "../../studies/solid/schema.ts";
import { deferred } from "../shell/deferred.tsx";
import type { SolidViews } from "../solid/models.ts";

const RIVALS: Variant[] = [
  { network: { architecture: "sobolev", beta: 100 } },
  { network: { architecture: "sobolev", beta: 0 } },
  { network: { architecture: "pair" } },
];

export const networkViews: SolidViews = {
  Options: deferred(async () => (await import("./Options.tsx")).Options),
  Cards: deferred(async () => (await import("./Cards.tsx")).Cards),
  variants: ({ network }) => RIVALS.filter((rival) => nameOf(recipeOf(rival.network)) !== nameOf(recipeOf(network))),
  nameOf: ({ network }) =>
    network && (network.architecture || network.beta !== undefined ? nameOf(recipeOf(network)) : "Another network"),
};
