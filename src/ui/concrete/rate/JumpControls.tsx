import { X } from "lucide-react";
import type { ReactElement } from "react";
import { brief } from "../../../base/text.ts";
import { speedAt } from "../../../studies/concrete/rate/speeds.ts";
import { IconButton } from "../../controls/buttons.tsx";
import { NumberInput } from "../../controls/NumberInput.tsx";
import { goTo, setPlaying } from "../../player/player-store.ts";
import { currentCase } from "../../state/case-store.ts";
import { useRuns } from "../../state/run-store.ts";
import { usePicture, useShownFrame } from "../shown.ts";
import { setSetting, useConcrete, useResult } from "../state.ts";
import { jumpFrame, jumpSectionOf, MOST_JUMPS, scheduleOf, withJump } from "./jumps.ts";

const BUTTONS = [
  { factor: 1e3, text: "× 1000", label: "Multiply the speed by 1000" },
  { factor: 1e-3, text: "÷ 1000", label: "Divide the speed by 1000" },
];

/** The run starts again and repeats itself up to the jump. The film waits there for it, unless the case changes again. */
function playOnceAnswered(): void {
  const asked = currentCase();
  const stop = useRuns.subscribe(({ study }) => {
    const answered = study.fresh && study.shown !== undefined;
    if (!answered && study.status === "running" && currentCase() === asked) return;
    stop();
    if (answered && currentCase() === asked)
      setPlaying("study", !matchMedia("(prefers-reduced-motion: reduce)").matches);
  });
}

/** They stand beside the player, and act at the moment that it shows. */
export function JumpButtons(): ReactElement {
  const document = useConcrete();
  const times = useResult()?.times;
  const trace = usePicture().picture?.trace;
  const shown = useShownFrame();
  const { jumps } = scheduleOf(document);
  function jump(factor: number): void {
    const frame = jumpFrame(shown, times!, trace!.y, jumps);
    const before = currentCase();
    setSetting(jumpSectionOf(document), "jumps", withJump(jumps, times![frame], factor).slice(0, MOST_JUMPS));
    if (currentCase() === before) return;
    goTo("study", frame, times!.length - 1);
    playOnceAnswered();
  }
  return (
    <div className="jump-buttons" role="group" aria-label="Speed of the test">
      {BUTTONS.map(({ factor, text, label }) => (
        <button
          key={text}
          type="button"
          aria-label={`${text}: ${label}`}
          title={`${label} from the moment shown; once the film is over, from just after the peak`}
          disabled={!times || !trace || jumps.length >= MOST_JUMPS}
          onClick={() => jump(factor)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

const refuseZero = (value: number): string | undefined => (value > 0 ? undefined : "This must be above 0.");

export function JumpList(): ReactElement {
  const document = useConcrete();
  const section = jumpSectionOf(document);
  const schedule = scheduleOf(document);
  const { jumps } = schedule;
  const [place, unit] = section === "notched" ? ["u, mm", "mm/s"] : ["ε", "/s"];
  if (jumps.length === 0) return <p className="help">Play the film, and press × 1000 or ÷ 1000 to change the speed.</p>;
  return (
    <div role="group" aria-label="Jumps of the speed" className="speed-jumps">
      {jumps.map((jump, index) => (
        <div key={index} className="field-row">
          <span>
            {brief(speedAt(schedule, jump.at))} {unit} from {place}
          </span>
          <NumberInput
            label={`Place of jump ${index + 1}`}
            value={jump.at}
            refuse={refuseZero}
            onChange={(at) => setSetting(section, "jumps", jumps.with(index, { ...jump, at: at! }), `jump ${index}`)}
          />
          <IconButton
            icon={X}
            label={`Remove jump ${index + 1}`}
            onClick={() => setSetting(section, "jumps", jumps.toSpliced(index, 1))}
          />
        </div>
      ))}
    </div>
  );
}
