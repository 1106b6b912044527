import type { ReactElement, ReactNode } from "react";

/** One of the two large frames of the stage, under its own toolbar. */
export function Pane({
  title,
  toolbar,
  children,
}: {
  title: string;
  toolbar?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="pane" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {toolbar}
      </header>
      {children}
    </section>
  );
}
