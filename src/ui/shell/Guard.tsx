import { Component, type ReactNode } from "react";
import { currentCase, undo } from "../state/case-store.ts";

/** If a view fails to draw, the case can still be saved or stepped back. */
export class Guard extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: Error): { message: string } {
    return { message: error.message };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    const retry = (): void => {
      undo();
      this.setState({ message: undefined });
    };
    return (
      <div className="guard" role="alert">
        <p>The lab could not draw this case ({this.state.message}). Your work is safe.</p>
        <div className="button-row">
          <button type="button" onClick={retry}>
            Undo and try again
          </button>
          <button
            type="button"
            onClick={() => import("../download.ts").then(({ downloadCase }) => downloadCase(currentCase()))}
          >
            Download the case
          </button>
        </div>
      </div>
    );
  }
}
