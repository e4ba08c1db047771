import type { Allowance, Survey } from "@pygc/core/internal";

/** At the default threshold 1, an increment does at least this share of a reading of the old. */
const LEAST_SHARE = 0.01;
const DEFAULT_THRESHOLD_1 = 10;
/** A pass is some four readings, so it ends before the old have grown by half. */
const PACE = 5;
/** A small old generation would otherwise be read whole every time, for little garbage. */
const MOST_SHARE = 0.3;
/** Budgets stay small integers, also when doubled. */
const MOST_WORK = 2 ** 28;
const BRISK_SHARE = 1 / 8;
/** A slice is collected, which costs more than a reading. */
const SLICE_COST = 3;
/** Until the old have grown by this share since they were least, there is no need to hurry. */
const TOLERATED = 1 / 16;

/** Sizes increments by how fast the old generation grows, which is how fast garbage can gather. */
export class Pace {
  readonly #survey: Survey;
  #growth = 0;
  #weightGain = 0;
  #size = 0;
  /** The least since the last pass ended. */
  #leastSize = 0;
  #weight = 0;
  /** The most that these have been in the pass. Increments do not shrink, so that it ends. */
  #peakSize = 0;
  #peakWorkload = 0;

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  /** Starts again from an old generation of this size, whose boxes have this weight. */
  reset(size: number, weight: number): void {
    this.#growth = this.#weightGain = 0;
    this.#size = this.#leastSize = size;
    this.#weight = weight;
  }

  /** An increment that collected old objects hides the growth, which is taken to be as before. */
  note(size: number, weight: number, hasCollectedOld: boolean): void {
    if (!hasCollectedOld) {
      this.#growth = Math.max(0, size - this.#size);
      this.#weightGain = Math.max(0, weight - this.#weight);
    }
    this.#size = size;
    this.#weight = weight;
  }

  allowance(size: number, threshold1: number): Allowance {
    const survey = this.#survey;
    this.#peakSize = Math.max(size, survey.isIdle ? 0 : this.#peakSize);
    this.#peakWorkload = Math.max(survey.workload, survey.isIdle ? 0 : this.#peakWorkload);
    const bulk = survey.breadth + this.#weight;
    this.#leastSize = Math.min(size, survey.isIdle ? size : this.#leastSize);
    const growth = this.#peakSize > this.#leastSize * (1 + TOLERATED) ? this.#growth : 0;
    const paced = Math.min(MOST_SHARE, PACE * growth / bulk) + PACE * this.#weightGain / bulk;
    const speed = DEFAULT_THRESHOLD_1 / Math.max(1, threshold1);
    const share = (of: number, part: number) =>
      Math.max(1, Math.min(MOST_WORK, Math.ceil(of * Math.max(LEAST_SHARE, part) * speed)) | 0);
    return {
      objects: share(this.#peakSize, paced / SLICE_COST),
      work: share(this.#peakWorkload, paced),
      isBrisk: paced * speed >= BRISK_SHARE,
    };
  }
}
