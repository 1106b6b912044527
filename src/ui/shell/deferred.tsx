import { type ComponentType, type ReactElement, type ReactNode, useEffect } from "react";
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
  { standIn = (message) => message || <span className="awaited" hidden />, ahead, late }: Options = {},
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
    return Loaded ? <Loaded {...props} /> : standIn(failed && <Unloaded />);
  };
}
