import { deferred } from "../shell/deferred.tsx";
import type { PartViewProps } from "./PartScene.tsx";

export type { Mark } from "./part-bodies.ts";
export type { PartViewProps };

/** A 3D part with its field, supports and loads. Its code is fetched when it is first shown. */
export const PartView = deferred<PartViewProps>(async () => (await import("./PartScene.tsx")).PartScene, {
  standIn: (message) => <div className="viewport">{message}</div>,
});
