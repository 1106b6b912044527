// Work along one axis of a grid. The grid is seen as `outer` blocks, each of `count` slices of `slice` bytes, so the
// same loops serve every axis in every dimension.
//
// A coarsening is described by five integers: outer, slice, the fine count, the coarse count, and the address of the
// list that gives each coarse node's fine index. Between two coarse nodes lies one fine node or none. `toNext` and
// `toPrevious` hold a coarse node's weight in the fine node after and before it, and are 0 where there is none.
import { multiplyAdd } from "./vector";

/** Shares each in-between node among its two coarse neighbours in the ratio of its couplings to them. */
export function interpolationWeights(toNext: usize, toPrevious: usize, back: usize, ahead: usize, plan: usize): void {
  const outer = load<usize>(plan);
  const slice = load<usize>(plan, 4);
  const fineCount = load<usize>(plan, 8);
  const coarseCount = load<usize>(plan, 12);
  const fineIndex = load<usize>(plan, 16);
  for (let block: usize = 0; block < outer; block++) {
    for (let node: usize = 0; node + 1 < coarseCount; node++) {
      const between = load<usize>(fineIndex + 4 * node) + 1;
      if (load<usize>(fineIndex + 4 * node, 4) == between) continue;
      const fine = (block * fineCount + between) * slice;
      const coarse = (block * coarseCount + node) * slice;
      for (let i: usize = 0; i < slice; i += 8) {
        const backward = load<f64>(back + fine + i);
        const forward = load<f64>(ahead + fine + i);
        let weight: f64 = 0.5;
        if (backward > 0) weight = forward > 0 ? backward / (backward + forward) : 1;
        else if (forward > 0) weight = 0;
        store<f64>(toNext + coarse + i, weight);
        store<f64>(toPrevious + coarse + slice + i, 1 - weight);
      }
    }
  }
}

function restrictOne(to: usize, from: usize, next: usize, previous: usize, slice: usize): void {
  const after = load<f64>(next) * load<f64>(from + slice);
  const before = load<f64>(previous) * load<f64>(from - slice);
  store<f64>(to, load<f64>(from) + after + before);
}

/** coarse = Pᵀ fine */
export function restrict(coarse: usize, fine: usize, toNext: usize, toPrevious: usize, plan: usize): void {
  const outer = load<usize>(plan);
  const slice = load<usize>(plan, 4);
  const fineCount = load<usize>(plan, 8);
  const coarseCount = load<usize>(plan, 12);
  const fineIndex = load<usize>(plan, 16);
  let at: usize = 0;
  for (let block: usize = 0; block < outer; block++) {
    const fineBlock = fine + block * fineCount * slice;
    if (slice == 8) {
      for (let node: usize = 0; node < coarseCount; node++, at += 8) {
        const from = fineBlock + 8 * load<usize>(fineIndex + 4 * node);
        inline.always(restrictOne(coarse + at, from, toNext + at, toPrevious + at, 8));
      }
      continue;
    }
    for (let node: usize = 0; node < coarseCount; node++) {
      let from = fineBlock + slice * load<usize>(fineIndex + 4 * node);
      const end = at + slice;
      for (; at + 8 < end; at += 16, from += 16) {
        const withNext = multiplyAdd(v128.load(from), v128.load(toNext + at), v128.load(from + slice));
        v128.store(coarse + at, multiplyAdd(withNext, v128.load(toPrevious + at), v128.load(from - slice)));
      }
      if (at < end) inline.always(restrictOne(coarse + at, from, toNext + at, toPrevious + at, slice));
      at = end;
    }
  }
}

function prolongOne(to: usize, from: usize, next: usize, previous: usize, slice: usize): void {
  const value = load<f64>(from);
  const between = load<f64>(next) * value + load<f64>(previous + slice) * load<f64>(from + slice);
  // Where no node lies in between, the second store is overwritten by the next coarse node's first.
  store<f64>(to, value);
  store<f64>(to + slice, between);
}

/** fine = P coarse. Writes one slice of zeros past the end of `fine`. */
export function prolong(fine: usize, coarse: usize, toNext: usize, toPrevious: usize, plan: usize): void {
  const outer = load<usize>(plan);
  const slice = load<usize>(plan, 4);
  const fineCount = load<usize>(plan, 8);
  const coarseCount = load<usize>(plan, 12);
  const fineIndex = load<usize>(plan, 16);
  let at: usize = 0;
  for (let block: usize = 0; block < outer; block++) {
    const fineBlock = fine + block * fineCount * slice;
    if (slice == 8) {
      for (let node: usize = 0; node < coarseCount; node++, at += 8) {
        const to = fineBlock + 8 * load<usize>(fineIndex + 4 * node);
        inline.always(prolongOne(to, coarse + at, toNext + at, toPrevious + at, 8));
      }
      continue;
    }
    for (let node: usize = 0; node < coarseCount; node++) {
      let to = fineBlock + slice * load<usize>(fineIndex + 4 * node);
      const end = at + slice;
      for (; at + 8 < end; at += 16, to += 16) {
        const value = v128.load(coarse + at);
        const fromHere = f64x2.mul(v128.load(toNext + at), value);
        v128.store(to, value);
        v128.store(
          to + slice,
          multiplyAdd(fromHere, v128.load(toPrevious + at + slice), v128.load(coarse + at + slice)),
        );
      }
      if (at < end) inline.always(prolongOne(to, coarse + at, toNext + at, toPrevious + at, slice));
      at = end;
    }
  }
}

/**
 * The Galerkin product Pᵀ A P of a stencil that is tridiagonal along the axis. `task` lists ten addresses: the fine
 * lower, centre and upper coefficients; the coarse ones (0 for those not wanted); and the weights toNext and
 * toPrevious of the rows, then of the columns.
 */
export function coarsenStencil(task: usize, plan: usize): void {
  const outer = load<usize>(plan);
  const slice = load<usize>(plan, 4);
  const fineCount = load<usize>(plan, 8);
  const coarseCount = load<usize>(plan, 12);
  const fineIndex = load<usize>(plan, 16);
  const lower = load<usize>(task);
  const centre = load<usize>(task, 4);
  const upper = load<usize>(task, 8);
  const coarseLower = load<usize>(task, 12);
  const coarseCentre = load<usize>(task, 16);
  const coarseUpper = load<usize>(task, 20);
  const rowToNext = load<usize>(task, 24);
  const rowToPrevious = load<usize>(task, 28);
  const columnToNext = load<usize>(task, 32);
  const columnToPrevious = load<usize>(task, 36);
  let at: usize = 0;
  for (let block: usize = 0; block < outer; block++) {
    for (let node: usize = 0; node < coarseCount; node++) {
      let here = (block * fineCount + load<usize>(fineIndex + 4 * node)) * slice;
      for (const end = at + slice; at < end; at += 8, here += 8) {
        const rowNext = load<f64>(rowToNext + at);
        const rowPrevious = load<f64>(rowToPrevious + at);
        const columnNext = load<f64>(columnToNext + at);
        const columnPrevious = load<f64>(columnToPrevious + at);
        // The row of Pᵀ A, in the columns of the fine nodes just after and just before this one.
        const after = load<f64>(upper + here) + rowNext * load<f64>(centre + here + slice);
        const before = load<f64>(lower + here) + rowPrevious * load<f64>(centre + here - slice);
        if (coarseUpper != 0) {
          store<f64>(coarseUpper + at, after * (1 - columnNext) + rowNext * load<f64>(upper + here + slice));
        }
        if (coarseLower != 0) {
          store<f64>(coarseLower + at, before * (1 - columnPrevious) + rowPrevious * load<f64>(lower + here - slice));
        }
        if (coarseCentre != 0) {
          const fromNeighbours =
            rowNext * load<f64>(lower + here + slice) + rowPrevious * load<f64>(upper + here - slice);
          const own = load<f64>(centre + here) + fromNeighbours;
          store<f64>(coarseCentre + at, own + after * columnNext + before * columnPrevious);
        }
      }
    }
  }
}
