// What each nonlinear micro model brings to the page, in the test machine and in a structure alike.
import type { ComponentType } from "react";
import type { Path } from "../../base/errors.ts";
import type { Case } from "../../studies/registry.ts";
import type { SolidKeys, SolidModelName } from "../../studies/solid/schema.ts";

export interface SolidProps {
  document: Case;
  /** The case's `test` or `macro.solid`, and the path that leads to it. */
  keys: SolidKeys;
  path: Path;
}

export interface SolidViews {
  /** Its settings, under the menu. They are shown too while it is only compared with. */
  Options?: ComponentType<SolidProps>;
  /** Its results, after the load curve. They are in the lane "study". */
  Cards?: ComponentType<SolidProps>;
}

export const SOLID_VIEWS: Partial<Record<SolidModelName, SolidViews>> = {};
