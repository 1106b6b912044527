// What is written down during one run: its curves and energies (eqs. 121-123), its adaptations, and when it is over.
import { extent } from "../../../base/arrays.ts";
import { meshBounds } from "../../../geometry/mesh.ts";
import { distance } from "../../../geometry/polygon.ts";
import type { PathObserver } from "../../../macro/fracture/adaptive-path.ts";
import type { CoupledPart, Exertion } from "../../../macro/fracture/coupled-part.ts";
import { areaOfKind } from "../../../macro/fracture/layout.ts";
import type { Stepper } from "../../../macro/fracture/stepper.ts";
import type { Change, Survey } from "../../../macro/fracture/survey.ts";
import { CrackRuler } from "../../../micro/grains/crack-length.ts";
import type { Gauge } from "./gauge.ts";
import { Camera } from "./pictures.ts";
import type { Setup } from "./setup.ts";
import { CELLED, type FractureMethod, type FracturePath, type FractureRunValues, RESOLVED } from "./values.ts";

/** A displacement beyond this share of the part's diameter is not small. */
const LARGE = 0.25;
const NOT_SMALL = "the displacements are no longer small";
/** A step to such a displacement may multiply the load factor by this at most. */
const LEAP = 2;
/** Once a crack is at the zone's edge, a load this many times the peak until then rests on the linear part. */
const ARRESTED = 1.5;

export class Logbook implements PathObserver {
  readonly values: FractureRunValues;
  readonly camera = new Camera();
  /** The last recorded state. */
  last!: { part: CoupledPart; survey: Survey };
  /** The greatest load before a crack came to the edge of the zone, if one has. */
  peakAtEdge: number | undefined;
  readonly tick: () => void;
  private readonly setup: Setup;
  private readonly gauge: Gauge;
  private readonly zoneArea: number;
  private readonly diameter: number;
  private exertion: Exertion = { factor: 0, travel: 0, reaction: 0 };
  private work = 0;
  /** What holds from one adaptation to the next. */
  private stage: { part: CoupledPart; resolved: number; ruler: CrackRuler } | undefined;

  constructor(method: FractureMethod, setup: Setup, gauge: Gauge, tick: () => void) {
    this.setup = setup;
    this.gauge = gauge;
    this.tick = tick;
    this.zoneArea = areaOfKind(setup.layout, CELLED);
    const { min, max } = meshBounds(setup.mesh);
    this.diameter = distance(min, max);
    const path: FracturePath = {
      factor: [],
      force: [],
      displacement: [],
      work: [],
      stored: [],
      dissipated: [],
      damageWork: [],
      crackLength: [],
      softenedLength: [],
      unknowns: [],
      resolved: [],
      meshError: [],
      indicator: [],
    };
    const peak = { step: 0, factor: 0, force: 0, displacement: 0, resolved: 0, unknowns: 0 };
    const totals = { dissipated: 0, crackLength: 0, unknowns: 0 };
    const counts = { growths: 0, steps: 0, cutBacks: 0, iterations: 0, secantSteps: 0 };
    this.values = { method, outcome: "running", path, peak, ...totals, adaptations: [], ...counts };
  }

  private readings(): Pick<
    Record<keyof FracturePath, number>,
    "force" | "displacement" | "work" | "stored" | "dissipated"
  > {
    const { factor, travel, reaction } = this.exertion;
    const { thickness } = this.gauge;
    const [work, stored] = [thickness * this.work, (thickness * factor * (travel + reaction)) / 2];
    return {
      force: this.gauge.forceOf(this.exertion),
      displacement: this.gauge.displacementOf(this.exertion),
      work,
      stored,
      dissipated: work - stored,
    };
  }

  /** Once nothing is left to break, one step can take the load anywhere, and would pass for the peak. */
  objection(next: Exertion): string | undefined {
    this.gauge.settle(next);
    const isLarge = Math.abs(this.gauge.displacementOf(next)) > LARGE * this.diameter;
    return isLarge && next.factor > LEAP * this.exertion.factor ? NOT_SMALL : undefined;
  }

  reached(next: Exertion, change?: Change): void {
    const { exertion: last, values } = this;
    const before = this.readings();
    this.work += ((last.factor + next.factor) / 2) * (next.travel - last.travel);
    this.work += ((last.reaction + next.reaction) / 2) * (next.factor - last.factor);
    this.exertion = next;
    if (!change) return;
    const after = this.readings();
    values.adaptations.push({
      step: values.path.factor.length,
      kind: change.kind,
      cause: change.cause,
      triangles: change.marked,
      dissipationJump: after.dissipated - before.dissipated,
      forceJump: after.force - before.force,
    });
    const zooms = new Set(values.adaptations.filter(({ kind }) => kind === "zoom").map(({ step }) => step));
    values.growths = Math.max(0, zooms.size - 1);
  }

  record(stepper: Stepper, survey: Survey): void {
    const { values } = this;
    const { part } = stepper;
    const { layout, fine, unknowns } = part.coupling;
    if (this.stage?.part !== part)
      this.stage = {
        part,
        resolved: areaOfKind(layout, RESOLVED) / this.zoneArea,
        ruler: new CrackRuler(part.joints, fine),
      };
    const entry: Record<keyof FracturePath, number> = {
      ...this.readings(),
      factor: this.exertion.factor,
      damageWork: this.gauge.thickness * part.damageWork(),
      crackLength: this.stage.ruler.lengthAt(part.kappa),
      softenedLength: part.joints.lengthPast(part.kappa, part.joints.law.peakOpening),
      unknowns,
      resolved: this.stage.resolved,
      meshError: survey.error.relative,
      indicator: extent(survey.indicator)[1],
    };
    const step = values.path.factor.length;
    for (const [key, value] of Object.entries(entry)) values.path[key as keyof FracturePath]!.push(value);
    const { factor, force, displacement, resolved, dissipated, crackLength } = entry;
    if (force > values.peak.force) values.peak = { step, factor, force, displacement, resolved, unknowns };
    Object.assign(values, { steps: step, dissipated, crackLength, unknowns });
    this.last = { part, survey };
    this.camera.offer(step, values.peak.step, part, survey);
    this.judge(stepper, entry);
  }

  /** A snap-back can take the load to nearly 0 while another ligament still holds, so that is asked too. */
  private hasFailed(stepper: Stepper, { force, softenedLength }: Record<keyof FracturePath, number>): boolean {
    const least = this.setup.settings.until * this.values.peak.force;
    if (softenedLength === 0 || force >= least) return false;
    const reserve = stepper.reserve(LARGE * this.diameter);
    return !reserve || this.gauge.forceOf(reserve) < least;
  }

  private judge(stepper: Stepper, entry: Record<keyof FracturePath, number>): void {
    const { factor, force, displacement } = entry;
    const { values } = this;
    const { limit = Infinity } = this.setup.settings;
    if (this.peakAtEdge === undefined && stepper.part.isCrackAtEdge()) this.peakAtEdge = values.peak.force;
    if (this.hasFailed(stepper, entry)) values.outcome = "failed";
    else if (factor >= limit * (1 - 1e-12)) values.outcome = "limit";
    else if (Math.abs(displacement) > LARGE * this.diameter) this.stop(NOT_SMALL);
    else if (force > ARRESTED * (this.peakAtEdge ?? Infinity))
      this.stop("a crack has reached the edge of the zone of grains, and the linear part beyond it cannot break");
  }

  stop(reason: string): void {
    this.values.outcome = "stopped";
    this.values.reason = reason;
  }

  isFinished(): boolean {
    return this.values.outcome !== "running";
  }

  /** A guess that never falls: the crack's length against the zone's width, and how far the load has come down. */
  share(): number {
    const { path, peak, crackLength } = this.values;
    const lowest = extent(path.force.slice(peak.step))[0];
    const fallen = peak.force > 0 ? 1 - Math.sqrt(Math.max(0, lowest) / peak.force) : 0;
    return Math.min(0.99, Math.max(fallen, 0.5 * (1 - Math.exp(-crackLength / Math.sqrt(this.zoneArea)))));
  }
}
