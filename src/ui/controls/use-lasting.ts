import { useEffect, useState } from "react";

/** As long as a stale result waits before it fades. */
const LASTING_MS = 150;

/** Whether `holds` has been true for a moment, so that a notice does not flicker at every move of a drag. */
export function useLasting(holds: boolean): boolean {
  const [lasted, setLasted] = useState(false);
  if (lasted && !holds) setLasted(false);
  useEffect(() => {
    const timer = holds ? setTimeout(() => setLasted(true), LASTING_MS) : undefined;
    return () => clearTimeout(timer);
  }, [holds]);
  return holds && lasted;
}
