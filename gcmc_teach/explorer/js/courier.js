// Carries gestures to whoever answers them.

/** @import { Gesture } from "./types.js" */

export class Courier {
  /**
   * @param {(gesture: Gesture) => Promise<void>} answer Resolves once the new scene is shown.
   * @param {(busy: boolean) => void} report
   * @param {boolean} queued Whether `answer` keeps gestures in order by itself, as a kernel does.
   *   A finished gesture then joins its queue at once, ahead of any cell that is run later.
   */
  constructor(answer, report, queued) {
    this.answer = answer;
    this.report = report;
    this.queued = queued;
    /** @type {Gesture[]} */
    this.waiting = [];
    this.unanswered = 0;
  }

  get busy() {
    return this.unanswered > 0;
  }

  /**
   * A drag replaces its own last value, so that no stale one is worked out.
   * @param {Gesture} gesture
   */
  send(gesture) {
    const last = this.waiting.at(-1);
    if (gesture.continued && last?.key === gesture.key && last.held)
      gesture.continued = this.waiting.pop()?.continued;
    this.waiting.push(gesture);
    if (this.queued && !gesture.held) for (const next of this.waiting.splice(0)) this.deliver(next);
    else if (!this.busy) this.deliver(this.waiting.shift());
  }

  /** @param {Gesture | undefined} gesture */
  async deliver(gesture) {
    if (!gesture) return this.report(false);
    this.unanswered++;
    this.report(true);
    try {
      await this.answer(gesture);
    } finally {
      if (--this.unanswered === 0) this.deliver(this.waiting.shift());
    }
  }
}
