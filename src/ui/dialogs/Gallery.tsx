import { type ReactElement, useEffect, useId, useState } from "react";
import demos from "virtual:demos";
import { counted } from "../../base/text.ts";
import type { Case } from "../../studies/registry.ts";
import { savedWork } from "../state/autosave.ts";
import { openCase } from "../state/case-store.ts";
import { fetchDemo } from "../state/opening.ts";
import { openFragment } from "../state/persistence.ts";
import { showProblem } from "../state/view-store.ts";
import "../styles/gallery.css";
import { descriptionOf, groupOf, GROUPS, matches } from "./gallery-search.ts";
import { closeDialog, Modal } from "./Modal.tsx";

const RECENT = "Your recent work";

interface Entry {
  id: string;
  group: string;
  title: string;
  notes: string;
  /** What the search looks through. */
  description: string;
  picture?: string;
  open(): void;
}

function demoEntry(name: string, demo: Case): Entry {
  return {
    id: name,
    group: groupOf(demo),
    title: demo.title ?? name,
    notes: demo.notes ?? "",
    description: `${name} ${descriptionOf(demo)}`,
    picture: `thumbnails/${name}.png`,
    open: () => openCase(demo),
  };
}

function savedEntries(): Entry[] {
  return savedWork().map(({ id, title, time, fragment }) => ({
    id,
    group: RECENT,
    title,
    notes: `Edited ${new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" })}`,
    description: title,
    open: () => openFragment(fragment),
  }));
}

function choose({ open }: Entry): void {
  try {
    open();
    closeDialog();
  } catch (error) {
    showProblem("This case cannot be opened", error);
  }
}

function EntryCard({ entry }: { entry: Entry }): ReactElement {
  return (
    <button type="button" className="demo" title={entry.notes} onClick={() => choose(entry)}>
      {entry.picture && <img src={entry.picture} alt="" width={104} height={104} loading="lazy" />}
      <span>
        <strong>{entry.title}</strong>
        <small>{entry.notes}</small>
      </span>
    </button>
  );
}

export function Gallery(): ReactElement {
  const [published, setPublished] = useState<Entry[]>();
  const [saved] = useState(savedEntries);
  const [query, setQuery] = useState("");
  const prefix = useId();
  useEffect(() => {
    Promise.all(demos.map(async ({ name }) => demoEntry(name, await fetchDemo(name)))).then(setPublished, (error) =>
      showProblem("The gallery cannot be loaded", error),
    );
  }, []);
  const found = [...(published ?? []), ...saved].filter(({ description }) => matches(query, description));
  const groups = Object.entries({ ...GROUPS, [RECENT]: RECENT })
    .map(([group, question], index) => ({
      id: `${prefix}${index}`,
      group,
      question,
      entries: found.filter((entry) => entry.group === group),
    }))
    .filter(({ entries }) => entries.length > 0);
  const tally = found.length > 0 ? `${counted(found.length, "case")} found.` : "Nothing matches. Try fewer words.";
  return (
    <Modal title="Gallery" wide>
      <div className="gallery-bar">
        <input
          type="search"
          aria-label="Search the gallery"
          placeholder="Search: fibres, 3D, wave, bounds…"
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          onKeyDown={(event) => {
            if (event.key !== "Enter" || !published || found.length !== 1) return;
            // The key would go on to press the button that gets the focus back.
            event.preventDefault();
            choose(found[0]);
          }}
        />
        <nav className="gallery-groups" aria-label="Groups">
          {groups.map(({ id, group }) => (
            <button key={id} type="button" onClick={() => document.getElementById(id)?.scrollIntoView()}>
              {group}
            </button>
          ))}
        </nav>
        <p className="help" aria-live="polite">
          {!published ? "Loading…" : query.trim() && tally}
        </p>
      </div>
      {groups.map(({ id, question, entries }) => (
        <section key={id} id={id}>
          <h3>{question}</h3>
          <div className="demos">
            {entries.map((entry) => (
              <EntryCard key={entry.id} entry={entry} />
            ))}
          </div>
        </section>
      ))}
    </Modal>
  );
}
