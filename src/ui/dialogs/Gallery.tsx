import { type ReactElement, useEffect, useId, useMemo, useState } from "react";
import demos from "virtual:demos";
import { variesWithPosition } from "../../micro/medium/build.ts";
import type { Case } from "../../studies/registry.ts";
import { figuresOf } from "../edits/structure.ts";
import { materialPicture, planePeriod } from "../micro/pictures.ts";
import { savedWork } from "../state/autosave.ts";
import { openCase } from "../state/case-store.ts";
import { fetchDemo } from "../state/opening.ts";
import { openFragment } from "../state/persistence.ts";
import { showProblem } from "../state/view-store.ts";
import { rectangleOf } from "../viewport/layers.ts";
import { closeDialog, Modal } from "./Modal.tsx";
import { PartThumbnail } from "./PartThumbnail.tsx";
import { Thumbnail } from "./Thumbnail.tsx";

const GROUPS = {
  Parts: "How does a part made of it behave?",
  Cells: "What does one cell give?",
  "3D": "What changes in three dimensions?",
  Accuracy: "How far can I trust it, and what if a number changes?",
  "Two scales": "How good is the two-scale solution?",
  Sampling: "How large must the sample be?",
};

const RECENT = "Your recent work";

function groupOf(demo: Case): keyof typeof GROUPS {
  if (demo.study === "resonance") return "Sampling";
  if (demo.dimension === 3) return "3D";
  if (demo.study === "cell") return demo.vary || demo.accuracy ? "Accuracy" : "Cells";
  const isBenchmark = demo.dimension === 1 || (demo.micro.kind === "formula" && !demo.materials);
  return isBenchmark ? "Two scales" : "Parts";
}

function attempt(open: () => void): void {
  try {
    open();
    closeDialog();
  } catch (error) {
    showProblem("This case cannot be opened", error);
  }
}

function DemoCard({ demo }: { demo: Case }): ReactElement {
  const picture = useMemo(() => {
    if (demo.micro.kind === "random")
      return materialPicture({ ...demo, dimension: 2, resolution: 8 }, rectangleOf([0, 0], [6, 6]));
    const [width, height] = planePeriod(demo);
    const side = 2 * Math.min(width, height);
    const shown = rectangleOf([0, 0], [side, demo.dimension === 1 ? 1 : side]);
    const at = variesWithPosition(demo) ? [0.5, 0.5, 0.5] : undefined;
    return materialPicture({ ...demo, resolution: demo.dimension === 3 ? 48 : 96 }, shown, { at });
  }, [demo]);
  const figures = demo.study === "hmm" ? figuresOf(demo.macro.mesh) : [];
  return (
    <button type="button" className="demo" title={demo.notes} onClick={() => attempt(() => openCase(demo))}>
      <span className="demo-picture">
        {figures.length > 0 && <PartThumbnail figures={figures} />}
        <Thumbnail picture={picture} label="Its microstructure" size={160} />
      </span>
      <span>
        <strong>{demo.title}</strong>
        <small>{demo.notes}</small>
      </span>
    </button>
  );
}

export function Gallery(): ReactElement {
  const [cases, setCases] = useState<Case[]>([]);
  const [saved] = useState(savedWork);
  const prefix = useId();
  useEffect(() => {
    Promise.all(demos.map(({ name }) => fetchDemo(name))).then(setCases, (error) =>
      showProblem("The gallery cannot be loaded", error),
    );
  }, []);
  return (
    <Modal title="Gallery" wide>
      <nav className="gallery-groups" aria-label="Groups">
        {[...Object.keys(GROUPS), ...(saved.length > 0 ? [RECENT] : [])].map((group, index) => (
          <button
            key={group}
            type="button"
            onClick={() => document.getElementById(`${prefix}${index}`)?.scrollIntoView()}
          >
            {group}
          </button>
        ))}
      </nav>
      {Object.entries(GROUPS).map(([group, question], index) => (
        <section key={group} id={`${prefix}${index}`}>
          <h3>{question}</h3>
          <div className="demos">
            {cases
              .filter((demo) => groupOf(demo) === group)
              .map((demo) => (
                <DemoCard key={demo.title} demo={demo} />
              ))}
          </div>
        </section>
      ))}
      {saved.length > 0 && (
        <section id={`${prefix}${Object.keys(GROUPS).length}`}>
          <h3>{RECENT}</h3>
          <div className="demos">
            {saved.map(({ id, title, time, fragment }) => (
              <button key={id} type="button" className="demo" onClick={() => attempt(() => openFragment(fragment))}>
                <span>
                  <strong>{title}</strong>
                  <small>
                    Edited {new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" })}
                  </small>
                </span>
              </button>
            ))}
          </div>
        </section>
      )}
    </Modal>
  );
}
