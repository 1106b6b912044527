import { type ReactElement, useEffect, useMemo, useState } from "react";
import demos from "virtual:demos";
import { variesWithPosition } from "../../micro/medium/build.ts";
import type { Case } from "../../studies/registry.ts";
import { materialPicture, planePeriod } from "../micro/pictures.ts";
import { savedWork } from "../state/autosave.ts";
import { openCase } from "../state/case-store.ts";
import { fetchDemo } from "../state/opening.ts";
import { openFragment } from "../state/persistence.ts";
import { showProblem } from "../state/view-store.ts";
import { rectangleOf } from "../viewport/layers.ts";
import { closeDialog, Modal } from "./Modal.tsx";
import { Thumbnail } from "./Thumbnail.tsx";

const GROUPS = {
  hmm: "How does a part made of it behave?",
  cell: "What does one cell give?",
  resonance: "How large must the sample be?",
};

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
  return (
    <button type="button" className="demo" onClick={() => attempt(() => openCase(demo))}>
      <Thumbnail picture={picture} label="Its microstructure" size={160} />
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
  useEffect(() => {
    Promise.all(demos.map(({ name }) => fetchDemo(name))).then(setCases, (error) =>
      showProblem("The gallery cannot be loaded", error),
    );
  }, []);
  return (
    <Modal title="Gallery" wide>
      {Object.entries(GROUPS).map(([study, question]) => (
        <section key={study}>
          <h3>{question}</h3>
          <div className="demos">
            {cases
              .filter((demo) => demo.study === study)
              .map((demo) => (
                <DemoCard key={demo.title} demo={demo} />
              ))}
          </div>
        </section>
      ))}
      {saved.length > 0 && (
        <section>
          <h3>Your recent work</h3>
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
