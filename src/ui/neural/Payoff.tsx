import type { ReactElement } from "react";
import { sum } from "../../base/arrays.ts";
import { counted, grouped } from "../../base/text.ts";
import type { NetworkMeasured } from "../../studies/solid/network/values.ts";
import { seriesColour } from "../colours.ts";
import { duration } from "../format.ts";

interface Props {
  offline: NetworkMeasured["seconds"];
  /** Of the load path, with the network and with full cells. */
  online: number;
  full: number;
}

/** What the network has cost in all, beside FE², and after how many runs that has paid. */
export function Payoff({ offline, online, full }: Props): ReactElement {
  const { sampling = 0, training = 0, kept } = offline ?? {};
  const bars: Record<string, [string, number, number][]> = {
    Network: [
      ["sampling", sampling, 2],
      ["training", training, 3],
      ["solving", online, 0],
    ],
    "FE²": [["solving", full, 1]],
  };
  const longest = Math.max(full, sampling + training + online);
  const evenAfter = Math.max(1, Math.ceil((sampling + training) / (full - online)));
  return (
    <>
      {Object.entries(bars).map(([name, all]) => {
        const parts = all.filter(([, seconds]) => seconds > 0);
        return (
          <div key={name} className="payoff">
            <b>
              {name}: {duration(sum(parts.map(([, seconds]) => seconds)))}
            </b>
            <div>
              {parts.map(([stage, seconds, colour]) => (
                <i key={stage} style={{ width: `${(100 * seconds) / longest}%`, background: seriesColour(colour) }} />
              ))}
            </div>
            {parts.length > 1 &&
              parts.map(([stage, seconds, colour]) => (
                <span key={stage} style={{ borderColor: seriesColour(colour) }}>
                  {stage} {duration(seconds)}
                </span>
              ))}
          </div>
        );
      })}
      <p className="help">
        {full > online
          ? `The network solves ${grouped(Number((full / online).toPrecision(2)))} times as fast${offline ? `, and pays for itself in ${counted(evenAfter, "run")}` : ""}.`
          : "These cells are so cheap that the network saves nothing."}
        {kept && " It was kept from an earlier run."}
      </p>
    </>
  );
}
