import { type Remote, wrap } from "comlink";
import { useEffect, useState } from "react";
import { threadOf } from "../../../workers/web-thread.ts";
import { toFailure } from "../../base/errors.ts";
import type { DrawMedium, MediumOrder, MediumPicture } from "./medium-worker.ts";

/** A picture that has taken this long is given up for a newer order. */
const PATIENCE_MS = 2000;

const packed = new WeakMap<number[], Uint8Array>();

/** A volume crosses to the thread many times faster as bytes, and is read there in the same way. */
function forTravel(order: MediumOrder): MediumOrder {
  const { micro } = order.spec;
  if (micro.kind !== "pixels") return order;
  if (!packed.has(micro.data)) {
    // The constructor would take the slow way, through an iterator.
    const bytes = new Uint8Array(micro.data.length);
    for (let voxel = 0; voxel < bytes.length; voxel++) bytes[voxel] = micro.data[voxel];
    packed.set(micro.data, bytes);
  }
  const data = packed.get(micro.data) as unknown as number[];
  return { ...order, spec: { ...order.spec, micro: { ...micro, data } } };
}

interface Answer {
  order: MediumOrder;
  /** The picture, or why there is none. */
  picture: MediumPicture | string;
}

/** Works on one order at a time, and then on the latest. A thread that dies is replaced at the next order. */
class Painter {
  private thread: (ReturnType<typeof threadOf> & { draw: Remote<DrawMedium> }) | undefined;
  private busySince: number | undefined;
  private waiting: MediumOrder | undefined;
  private timer = 0;
  private readonly deliver: (answer: Answer) => void;

  constructor(deliver: (answer: Answer) => void) {
    this.deliver = deliver;
  }

  submit(order: MediumOrder): void {
    clearTimeout(this.timer);
    this.waiting = this.busySince === undefined ? undefined : order;
    if (this.busySince === undefined) return void this.paint(order);
    const giveUp = (): void => {
      this.stop();
      this.submit(order);
    };
    this.timer = window.setTimeout(giveUp, this.busySince + PATIENCE_MS - performance.now());
  }

  stop(): void {
    clearTimeout(this.timer);
    this.thread?.terminate();
    this.thread = this.busySince = this.waiting = undefined;
  }

  private async paint(order: MediumOrder): Promise<void> {
    this.busySince = performance.now();
    let picture: Answer["picture"];
    try {
      if (!this.thread) {
        const worker = new Worker(new URL("./medium-worker.ts", import.meta.url), { type: "module" });
        this.thread = { ...threadOf(worker), draw: wrap<DrawMedium>(worker) };
      }
      picture = await Promise.race([this.thread.draw(forTravel(order)), this.thread.death]);
    } catch (error) {
      this.thread?.terminate();
      this.thread = undefined;
      picture = `The medium could not be drawn: ${toFailure(error).message}`;
    }
    this.busySince = undefined;
    this.deliver({ order, picture });
    if (this.waiting) this.submit(this.waiting);
  }
}

/** The latest picture, which is stale while it answers an earlier order, and why the latest order has none. */
export function useMediumPicture(order: MediumOrder): { picture?: MediumPicture; stale: boolean; fault?: string } {
  const [state, setState] = useState<{ drawn?: MediumOrder; picture?: MediumPicture; fault?: string }>({});
  const [painter] = useState(
    () =>
      new Painter(({ order: drawn, picture }) =>
        setState((before) => (typeof picture === "string" ? { ...before, fault: picture } : { drawn, picture })),
      ),
  );
  useEffect(() => () => painter.stop(), [painter]);
  useEffect(() => painter.submit(order), [painter, order]);
  return { picture: state.picture, stale: state.drawn !== order, fault: state.fault };
}
