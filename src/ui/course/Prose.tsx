import { render } from "katex";
import "katex/dist/katex.min.css";
import { type ReactElement, type ReactNode, useLayoutEffect, useRef } from "react";
import { grouped } from "../../base/text.ts";
import type { Paragraph, Span } from "../../lessons/prose.ts";
import { evaluate, type Readings } from "../../lessons/quantity.ts";
import { figure } from "../format.ts";

function Maths({ tex, display }: { tex: string; display: boolean }): ReactElement {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => render(tex, element.current!, { displayMode: display, throwOnError: false }), [tex, display]);
  return <span ref={element} />;
}

function spanOf(span: Span, key: number, readings: Readings): ReactNode {
  if (span.kind === "value") {
    const value = evaluate(span.quantity, readings);
    const text = Number.isInteger(value) ? grouped(value) : figure(value);
    return <mark key={key}>{text.replaceAll("-", "−")}</mark>;
  }
  if (span.kind === "text") return span.text.replaceAll(" %", "\u00a0%");
  if (span.kind === "strong") return <strong key={key}>{span.text}</strong>;
  if (span.kind === "code") return <code key={key}>{span.text}</code>;
  return <Maths key={key} tex={span.text} display={span.kind === "display"} />;
}

export function Prose({ text, readings = {} }: { text: Paragraph; readings?: Readings }): ReactElement {
  return <>{text.map((span, index) => spanOf(span, index, readings))}</>;
}
