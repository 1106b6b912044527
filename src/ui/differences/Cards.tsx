import { type ReactElement, useState } from "react";
import { range } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { settingsOf } from "../../studies/hmm/differences/settings.ts";
import {
  type DifferencesValues,
  WAVE_COLOURS,
  WAVE_NAMES,
  type WaveName,
} from "../../studies/hmm/differences/values.ts";
import { seriesColour } from "../colours.ts";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { Table } from "../results/Table.tsx";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";
import "../styles/differences.css";
import { FluxPicture } from "./FluxPicture.tsx";
import { changeSetting, Setting, valuesOf } from "./settings.tsx";

const POWERS = ["1", "x", "x²", "x³"];
const BANDS = [
  { value: "phase-speed", label: "Speed" },
  { value: "dispersion", label: "Frequency" },
];
const FLUXES = [
  { value: "flux-1", label: "f₁" },
  { value: "flux-2", label: "f₂" },
  { value: "flux-3", label: "f₃" },
];

function Distances({ values: { fromResolved, multiscaleFrom = {} } }: { values: DifferencesValues }): ReactElement {
  const distances = Object.entries(fromResolved ?? multiscaleFrom) as [WaveName, number][];
  const greatest = Math.max(...distances.map(([, distance]) => distance), 0.1);
  return (
    <figure className="wave-distances">
      {distances.length > 0 && (
        <figcaption className="help">
          Relative L² distance from {fromResolved ? "the resolved wave" : "HMM"}, at the end
        </figcaption>
      )}
      {distances.map(([name, distance]) => (
        <div key={name}>
          <span>{WAVE_NAMES[name]}</span>
          <span>
            <span style={{ width: `${(100 * distance) / greatest}%`, background: seriesColour(WAVE_COLOURS[name]) }} />
          </span>
          <b>{figure(distance)}</b>
        </div>
      ))}
    </figure>
  );
}

function Coefficients({ values: { mean, beta, gamma, cell, band } }: { values: DifferencesValues }): ReactElement {
  const rows = [
    { name: "Micro waves", mean, beta, gamma },
    ...(cell ? [{ name: "Corrector", ...cell }] : []),
    ...(band ? [{ name: "Bloch band", ...band, gamma: band.beta / band.mean }] : []),
  ];
  return (
    <Table
      heads={["Ā", "β", "γ = m"]}
      rows={rows.map((row) => [row.name, figure(row.mean, 6), figure(row.beta ?? NaN, 5), figure(row.gamma ?? NaN, 5)])}
    />
  );
}

function FluxTable({ values: { matrix, raw, flux } }: { values: DifferencesValues }): ReactElement {
  const shown = range(matrix ? 4 : 2);
  const rows = [
    ...(matrix ?? []).map((row, power) => ({
      name: `M, ${POWERS[power]}`,
      entries: row.map((entry) => (Math.abs(entry) < 5e-6 ? "0" : entry.toFixed(5))),
    })),
    { name: "Averaged f", entries: raw.map((entry) => figure(entry, 6)) },
    ...(matrix ? [{ name: "Flux taken", entries: flux.map((entry) => figure(entry, 6)) }] : []),
  ];
  return (
    <Table
      heads={shown.map((power) => POWERS[power])}
      rows={rows.map(({ name, entries }) => [name, ...shown.map((power) => entries[power] ?? "")])}
    />
  );
}

/** One of several plots, if the result has it. */
function PlotCard({ title, choices, help }: { title: string; choices: Choice<string>[]; help: string }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const [chosen, choose] = useState(choices[0].value);
  const { plots = [], series = [] } = lane.shown?.result ?? {};
  const plot = plots.find(({ id }) => id === chosen);
  const controls = choices.length > 1 && (
    <Segmented label={`${title}: quantity`} choices={choices} value={chosen} onChange={choose} />
  );
  return (
    <Card
      title={title}
      lane={lane}
      wide
      controls={controls}
      action={plot && <ExportButtons plot={plot} series={series} />}
    >
      <div className="differences-plot">{plot && <PlotView plot={plot} series={series} stale={!lane.fresh} />}</div>
      <p className="help">{help}</p>
    </Card>
  );
}

export function Cards({ document }: { document: HmmDocument }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const picked = useView((view) => view.picked?.[0]);
  const values = valuesOf(lane);
  const fields = values && lane.shown!.result.micro;
  const { data, againstSize, againstPeriod } = settingsOf(document);
  const wanted = picked === undefined ? undefined : Number(picked.toPrecision(3));
  const switches = (
    <div className="differences-switches">
      <Setting document={document} name="data" />
      {data === "cubic" && <Setting document={document} name="uncorrected" />}
    </div>
  );
  const follow = values && wanted !== undefined && wanted !== values.at && (
    <button type="button" className="quiet" onClick={() => changeSetting("at", wanted)}>
      Show the picked point, x′ = {brief(wanted)}
    </button>
  );
  return (
    <>
      <Card title="Who keeps the tail?" lane={lane} wide controls={switches}>
        {values && <Distances values={values} />}
        {values && <Coefficients values={values} />}
        {values?.cell && (
          <p className="help">
            The macro grid takes only the first row; the others check it. The card of the periodic cell has the error of
            its own elements, so its k may differ from Ā.
          </p>
        )}
      </Card>
      <PlotCard
        title="Dispersion"
        choices={BANDS}
        help="Short waves are slower in the medium, and fall behind as a tail. The homogenized equation has one speed for all."
      />
      <Card title="Micro problem" lane={lane} wide controls={follow}>
        {fields && <FluxPicture fields={fields} />}
        {values && (
          <p className="help">
            The wave from the data x at x′ = {brief(values.at)}. Its flux is averaged within the white frame, which
            nothing from the ends of the box (shaded) can reach.
          </p>
        )}
      </Card>
      <Card title="Correction matrix and flux" lane={lane} wide>
        {values && <FluxTable values={values} />}
        <p className="help">
          A column of M is the cubic that the averaged wave really is, with x in periods. The corrected flux is M⁻ᵀf.
        </p>
      </Card>
      {againstSize && (
        <PlotCard
          title="Flux error against η/ε"
          choices={FLUXES}
          help="Smoother kernels start later and fall faster, until the micro grid's own error is left."
        />
      )}
      {againstPeriod && (
        <PlotCard
          title="Flux against ε"
          choices={[{ value: "flux-period", label: "Distance" }]}
          help="A level curve is a term of order ε² that the slow variation adds, and that freezing x would miss."
        />
      )}
    </>
  );
}
