// What each nonlinear micro model brings to the page, in the test machine and in a structure alike.
import type { ComponentType } from "react";
import type { Path } from "../../base/errors.ts";
import type { Case } from "../../studies/registry.ts";
import type { SolidKeys, SolidModelName, Variant } from "../../studies/solid/schema.ts";
import { mcaViews } from "../mca/views.ts";
import { deflatedViews } from "../deflated/views.ts";
import { networkViews } from "../neural/views.ts";
import { SCA_VIEWS } from "../sca/views.ts";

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
  /** Other settings of its own that it may be compared with, and the name of a run that has such settings. */
  variants?(keys: SolidKeys): Variant[];
  nameOf?(variant: Variant): string | undefined;
}

export const SOLID_VIEWS: Partial<Record<SolidModelName, SolidViews>> = {
  network: networkViews,
  sca: SCA_VIEWS,
  mca: mcaViews,
  deflated: deflatedViews,
};
