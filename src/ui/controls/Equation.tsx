import { type ReactElement, useEffect, useRef } from "react";
import { firstPicture } from "../state/first-picture.ts";

/** Typesets one of the lab's own formulas. Text from a case never comes here. */
export function Equation({ tex }: { tex: string }): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    let wanted = true;
    firstPicture
      .then(() => Promise.all([import("katex"), import("katex/dist/katex.min.css")]))
      .then(
        ([katex]) => wanted && katex.render(tex, element.current!, { displayMode: true, throwOnError: false }),
        () => wanted && element.current!.replaceChildren(tex),
      );
    return () => {
      wanted = false;
    };
  }, [tex]);
  return <div className="equation" ref={element} />;
}
