import { useMemo, useState } from "react";
import { useCase } from "../state/case-store.ts";
import { currentView } from "../state/choices.ts";
import { fragmentOf } from "../state/persistence.ts";
import { labAddress } from "./addresses.ts";

/** The link to the case, with the view as it was when the component appeared: a film plays on behind a dialog. */
export function useLink(): string {
  const document = useCase();
  const [view] = useState(currentView);
  return useMemo(() => labAddress(location.href, fragmentOf(document, view)), [document, view]);
}
