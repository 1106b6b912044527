import type { ReactElement, ReactNode } from "react";
import { useLasting } from "../controls/use-lasting.ts";
import type { LaneState } from "../state/run-store.ts";

interface CardProps {
  title: string;
  lane: LaneState;
  wide?: boolean;
  /** Stays bright and in use while the result is out of date. */
  controls?: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

function tagOf({ shown, fresh, status }: LaneState, lasting: boolean): string | undefined {
  if (!shown) return undefined;
  if (!fresh && status !== "running") return "out of date";
  if (!fresh && lasting) return "updating";
  if (shown.quality !== "final") return shown.quality === "preview" ? "coarse preview" : "incomplete";
  return shown.result.converged ? undefined : "not converged";
}

/** A result that is not the final answer to the present case is dimmed and tagged. */
export function Card({ title, lane, wide, controls, action, children }: CardProps): ReactElement {
  const tag = tagOf(lane, useLasting(!lane.fresh));
  return (
    <section className={wide ? "card wide" : "card"} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tag && <span className={tag === "not converged" ? "tag bad" : "tag"}>{tag}</span>}
        {action}
      </header>
      {controls}
      <div className={lane.fresh || !lane.shown ? "card-body" : "card-body stale"}>{children}</div>
    </section>
  );
}
