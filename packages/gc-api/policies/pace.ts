import type { Budget, IncrementalPass } from "@pygc/core/internal";

/**
 * The documented minimum: at the default threshold 1, an increment covers 1% of the old generation.
 */
const MIN_SHARE = 0.01;
const DEFAULT_THRESHOLD_1 = 10;
/**
 * An increment reads this many old objects for each one that the old generation has gained. A pass
 * reads each old object about four times, so the generation grows by less than its size in a pass.
 */
const WORK_PER_GROWTH = 5;
/**
 * Without this limit, each increment would read all of a small old generation, for little garbage.
 */
const MAX_SHARE = 0.3;
/** This keeps a budget a small integer (V8's Smi), even when it is doubled. */
const MAX_WORK = 2 ** 28;
/**
 * From this share up, a pass is so short that splitting up its garbage would cost more than it
 * saves.
 */
const SHORT_PASS_SHARE = 1 / 8;
/** Collecting an object costs about three times as much as reading it, so slices are smaller. */
const SLICE_COST = 3;
/**
 * Growth up to this share of the old generation is taken for noise, and does not speed up a pass.
 */
const TOLERATED_GROWTH = 1 / 16;

/**
 * Sizes each increment by how fast the old generation grows, since garbage can gather no faster.
 * docs/incremental.md explains the constants.
 */
export class Pacer {
  readonly #pass: IncrementalPass;
  #growth = 0;
  #weightGain = 0;
  #size = 0;
  /** The smallest that the old generation has been since the last pass ended. */
  #minSize = 0;
  #weight = 0;
  /**
   * The largest values in this pass. Budgets come from these, so they never shrink within a pass.
   */
  #peakSize = 0;
  #peakScanWork = 0;

  constructor(pass: IncrementalPass) {
    this.#pass = pass;
  }

  /** Starts again from an old generation of this size, whose boxes have this weight. */
  reset(size: number, weight: number): void {
    this.#growth = this.#weightGain = 0;
    this.#size = this.#minSize = size;
    this.#weight = weight;
  }

  /**
   * Records the sizes after an increment. One that collected old objects hides the growth, so the
   * last estimate stays.
   */
  record(size: number, weight: number, hasCollectedOld: boolean): void {
    if (!hasCollectedOld) {
      this.#growth = Math.max(0, size - this.#size);
      this.#weightGain = Math.max(0, weight - this.#weight);
    }
    this.#size = size;
    this.#weight = weight;
  }

  budget(size: number, threshold1: number): Budget {
    const pass = this.#pass;
    this.#peakSize = Math.max(size, pass.isIdle ? 0 : this.#peakSize);
    this.#peakScanWork = Math.max(pass.scanWork, pass.isIdle ? 0 : this.#peakScanWork);
    const bulk = pass.scanSize + this.#weight;
    this.#minSize = Math.min(size, pass.isIdle ? size : this.#minSize);
    const growth = this.#peakSize > this.#minSize * (1 + TOLERATED_GROWTH) ? this.#growth : 0;
    const paced = Math.min(MAX_SHARE, WORK_PER_GROWTH * growth / bulk) +
      WORK_PER_GROWTH * this.#weightGain / bulk;
    const speed = DEFAULT_THRESHOLD_1 / Math.max(1, threshold1);
    const share = (of: number, part: number) =>
      Math.max(1, Math.min(MAX_WORK, Math.ceil(of * Math.max(MIN_SHARE, part) * speed)) | 0);
    return {
      objects: share(this.#peakSize, paced / SLICE_COST),
      work: share(this.#peakScanWork, paced),
      isShortPass: paced * speed >= SHORT_PASS_SHARE,
    };
  }
}
