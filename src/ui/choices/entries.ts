import { deferred } from "../shell/deferred.tsx";

export const SolverMenu = deferred(async () => (await import("./Menus.tsx")).SolverMenu);
export const ModelMenu = deferred(async () => (await import("./Menus.tsx")).ModelMenu);
export const ChoiceCards = deferred(async () => (await import("./Menus.tsx")).ChoiceCards);
export const SuitedElementFields = deferred(async () => (await import("./Menus.tsx")).SuitedElementFields);
