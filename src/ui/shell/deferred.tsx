import { type ComponentType, createContext, type ReactElement, type ReactNode, use, useEffect } from "react";
import { create } from "zustand";
import { firstPicture } from "../state/first-picture.ts";
import { reloadPage } from "../state/persistence.ts";

interface Options {
  /** Takes the component's room while it loads, and holds the message if it cannot be loaded. */
  standIn?(message?: ReactNode): ReactNode;
  /** Fetched just after the first picture, so that it is there when it is asked for. */
  ahead?: boolean;
  /** Like `ahead`, and never earlier: for what a first visit shows only on scrolling. */
  late?: boolean;
}

/** Whether this is part of a late view. The lab does not stay hidden for such a one, nor hide again for its parts. */
const WithinLate = createContext(false);

/** Keeps the number of views on the page that wait for their code in `data-awaited` of its root. */
function countAwaited(change: number): void {
  const { dataset } = document.documentElement;
  dataset.awaited = String(Number(dataset.awaited ?? 0) + change);
}

function Unloaded(): ReactElement {
  return (
    <div className="unloaded" role="alert">
      <p>This part of the lab could not be loaded. Check the connection and reload; your work is kept.</p>
      <button type="button" onClick={reloadPage}>
        Reload
      </button>
    </div>
  );
}

/** A component whose code is fetched apart from the page's. If that fails, the rest of the lab goes on working. */
export function deferred<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  { standIn, ahead, late = false }: Options = {},
): ComponentType<Props> {
  const useCode = create<{ Loaded?: ComponentType<Props>; failed?: boolean }>(() => ({}));
  const fetchCode = (): Promise<void> =>
    load().then(
      (Loaded) => useCode.setState({ Loaded }),
      () => useCode.setState({ failed: true }),
    );
  if (ahead || late) void firstPicture.then(fetchCode);
  return function Deferred(props) {
    const { Loaded, failed } = useCode();
    useEffect(() => void (Loaded ?? (late ? firstPicture.then(fetchCode) : fetchCode())), [Loaded]);
    useEffect(() => {
      if (Loaded || failed) return undefined;
      countAwaited(1);
      return () => countAwaited(-1);
    }, [Loaded, failed]);
    const isLate = use(WithinLate) || late;
    if (Loaded)
      return (
        <WithinLate value={isLate}>
          <Loaded {...props} />
        </WithinLate>
      );
    const message = failed && <Unloaded />;
    if (standIn) return standIn(message);
    return message || <span className={isLate ? "awaited late" : "awaited"} hidden />;
  };
}
