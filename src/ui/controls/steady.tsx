import { type ComponentType, memo, type ReactElement, useInsertionEffect, useRef, useState } from "react";

type Handler = (...values: unknown[]) => unknown;

const isPlain = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (value instanceof Object && value.constructor === Object && !("$$typeof" in value));

/** Compares lists and plain records by what they hold, and all else by identity. */
function alike(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isPlain(a) || !isPlain(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && alike(a[key], b[key]));
}

/**
 * A control that is drawn again only if its data change, though a drag redraws its panel at every move. Its `handlers`
 * are not compared: the latest are called. So they must not be called while drawing.
 */
export function steady<Control extends (props: never) => ReactElement>(control: Control, handlers: string[]): Control {
  const Drawn = memo(control as unknown as ComponentType<Record<string, unknown>>, alike);
  function Steady(props: Record<string, unknown>): ReactElement {
    const latest = useRef(props);
    useInsertionEffect(() => void (latest.current = props));
    const [relays] = useState(() =>
      handlers.map((name): [string, Handler] => [name, (...values) => (latest.current[name] as Handler)(...values)]),
    );
    return <Drawn {...props} {...Object.fromEntries(relays.filter(([name]) => props[name]))} />;
  }
  return Steady as unknown as Control;
}
