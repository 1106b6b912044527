import { lazy, type ReactElement, Suspense } from "react";
import type { PartViewProps } from "./PartScene.tsx";

export type { Mark } from "./part-bodies.ts";
export type { PartViewProps };

const PartScene = lazy(async () => ({ default: (await import("./PartScene.tsx")).PartScene }));

/** A 3D part with its field, supports and loads. Its code is fetched when it is first shown. */
export function PartView(props: PartViewProps): ReactElement {
  return (
    <Suspense fallback={<div className="viewport" />}>
      <PartScene {...props} />
    </Suspense>
  );
}
