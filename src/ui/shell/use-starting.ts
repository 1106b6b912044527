import { useEffect, useState } from "react";

const isWhole = (): boolean => !document.querySelector(".awaited:not(.late)");

/** True until the first view has had all its parts once. Those that a result asks for later never hide it again. */
export function useStarting(): boolean {
  const [starting, setStarting] = useState(true);
  useEffect(() => {
    if (!starting) return undefined;
    const check = (): void => void (isWhole() && setStarting(false));
    const observer = new MutationObserver(check);
    observer.observe(document.body, { subtree: true, childList: true });
    check();
    return () => observer.disconnect();
  }, [starting]);
  return starting;
}
