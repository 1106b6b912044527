import { Copy } from "lucide-react";
import { type ReactElement, useMemo, useRef, useState } from "react";
import { create } from "zustand";
import { NumberInput } from "../controls/NumberInput.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { copyText } from "../download.ts";
import { useCase } from "../state/case-store.ts";
import { useSize } from "../viewport/use-stage.ts";
import { type Controls, embedAddress, type EmbedOptions, snippetOf } from "./addresses.ts";
import { knobsOf } from "./knobs.ts";

const CONTROLS: Choice<Controls>[] = [
  { value: "full", label: "Full", help: "The side panel, the studies and the editors" },
  { value: "chosen", label: "Chosen", help: "Only the controls that you tick" },
  { value: "none", label: "None", help: "The case can be looked at, and not changed" },
];
const THEMES: Choice<EmbedOptions["theme"]>[] = [
  { value: "auto", label: "Visitor's" },
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
];
/** The preview is that of a column of this many pixels. */
const PAGE_WIDTH = 860;

/** Kept while the dialog is closed, since an author goes back and forth between it and the case. */
const useOptions = create<EmbedOptions>(() => ({ controls: "chosen", knobs: [], theme: "auto", height: 720 }));

function Preview({ address, height }: { address: string; height: number }): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const [room] = useSize(holder);
  const width = room < PAGE_WIDTH / 2 ? room : Math.max(room, PAGE_WIDTH);
  const scale = room / width || 1;
  return (
    <div className="embed-preview" ref={holder} style={{ height: scale * height }}>
      {/* A new frame for each address: to send one frame elsewhere would add to this page's history. */}
      {room > 0 && <iframe key={address} src={address} title="Preview of the embed" style={{ width, height, scale }} />}
    </div>
  );
}

export function EmbedForm({ link }: { link: string }): ReactElement {
  const document = useCase();
  const options = useOptions();
  const [copied, setCopied] = useState<{ snippet: string; done: boolean }>();
  const [query, setQuery] = useState("");
  const offered = useMemo(() => knobsOf(document), [document]);
  const knobs = options.knobs.filter((path) => offered.some((knob) => knob.path === path));
  const address = embedAddress(link, { ...options, knobs });
  const snippet = snippetOf(address, document.title, options.height);
  const found = offered.filter(({ label }) => label.toLowerCase().includes(query.trim().toLowerCase()));
  const tick = (path: string, on: boolean): void =>
    useOptions.setState({ knobs: on ? [...knobs, path] : knobs.filter((own) => own !== path) });

  return (
    <div className="embed-form">
      <div className="embed-options">
        <div className="field-row">
          <span>Controls</span>
          <Segmented
            label="Controls"
            choices={CONTROLS}
            value={options.controls}
            onChange={(controls) => useOptions.setState({ controls })}
          />
        </div>
        {options.controls === "chosen" && (
          <>
            <input
              aria-label="Find a control"
              placeholder="Find a control"
              value={query}
              onChange={(event) => setQuery(event.target.value)}
            />
            <div className="knob-list">
              {[...new Set(found.map(({ group }) => group))].map((group) => (
                <fieldset key={group}>
                  <legend>{group}</legend>
                  {found
                    .filter((knob) => knob.group === group)
                    .map(({ path, label }) => (
                      <label key={path} className="check">
                        <input
                          type="checkbox"
                          checked={knobs.includes(path)}
                          onChange={(event) => tick(path, event.target.checked)}
                        />
                        {label}
                      </label>
                    ))}
                </fieldset>
              ))}
              {found.length === 0 && <p className="help">Nothing matches.</p>}
            </div>
          </>
        )}
        <div className="field-row">
          <span>Theme</span>
          <Segmented
            label="Theme"
            choices={THEMES}
            value={options.theme}
            onChange={(theme) => useOptions.setState({ theme })}
          />
        </div>
        <div className="field-row">
          <span>Height in pixels</span>
          <NumberInput
            label="Height in pixels"
            value={options.height}
            refuse={(height) =>
              Number.isInteger(height) && height >= 300 && height <= 3000
                ? undefined
                : "Give a whole number from 300 to 3000."
            }
            onChange={(height) => useOptions.setState({ height })}
          />
        </div>
        <textarea
          className="link"
          aria-label="Snippet"
          readOnly
          rows={3}
          value={snippet}
          onFocus={(event) => event.target.select()}
        />
        <button
          type="button"
          className="primary"
          onClick={() => void copyText(snippet).then((done) => setCopied({ snippet, done }))}
        >
          <Copy size={16} /> Copy the snippet
        </button>
        <p className="help" role="status">
          {copied?.snippet !== snippet
            ? "Paste it into the HTML of your page."
            : copied.done
              ? "Copied to the clipboard."
              : "Select the snippet and copy it."}
        </p>
      </div>
      <Preview address={address} height={options.height} />
    </div>
  );
}
