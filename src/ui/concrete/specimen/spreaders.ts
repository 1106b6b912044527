// Edits that keep a specimen's spreaders whole: each has at least two grips, and they have one move.
import type { Grip } from "../../../studies/concrete/shared-schema.ts";

/** The first other grip on the same spreader, or −1. */
export function partnerOf(grips: readonly Grip[], index: number): number {
  const { spreader } = grips[index];
  return spreader === undefined ? -1 : grips.findIndex((grip, at) => at !== index && grip.spreader === spreader);
}

const alone = ({ spreader: _spreader, ...grip }: Grip): Grip => grip;

export function withoutLoneSpreaders(grips: readonly Grip[]): Grip[] {
  return grips.map((grip, index) => (grip.spreader !== undefined && partnerOf(grips, index) < 0 ? alone(grip) : grip));
}

/** The grip joins its partner's spreader and takes its move. With a partner of −1 it stands alone. */
export function withPartner(grips: readonly Grip[], index: number, partner: number): Grip[] {
  if (partner < 0) return withoutLoneSpreaders(grips.with(index, alone(grips[index])));
  let unused = 1;
  while (grips.some((grip) => grip.spreader === `spreader ${unused}`)) unused++;
  const { spreader = `spreader ${unused}`, move } = grips[partner];
  return withoutLoneSpreaders(
    grips.map((grip, at) => (at === index || at === partner ? { ...grip, move, spreader } : grip)),
  );
}

/** Moves the chosen grips, and all that share a spreader with one of them. */
export function withMove(grips: readonly Grip[], chosen: readonly Grip[], move: Grip["move"]): Grip[] {
  const follows = (grip: Grip): boolean =>
    chosen.some((own) => own === grip || (own.spreader !== undefined && own.spreader === grip.spreader));
  return grips.map((grip) => (follows(grip) ? { ...grip, move } : grip));
}

/** Each of the sides gets one grip with this move, or none if it leaves them free. */
export function withSidesMoved(grips: readonly Grip[], sides: readonly string[], move: Grip["move"]): Grip[] {
  const others = grips.filter(({ on }) => !sides.includes(on!));
  if (move.every((motion) => motion === null)) return withoutLoneSpreaders(others);
  const own = sides.map((on) => grips.find((grip) => grip.on === on) ?? { on, move });
  return withMove([...others, ...own], own, move);
}
