/** Ends a run with the reasons for which tests were skipped, which Vitest's default reporter leaves out. */
export default class SkipReporter {
  counts = new Map();

  onTestCaseResult(test) {
    const { state, note } = test.result();
    if (state === 'skipped' && note) this.counts.set(note, (this.counts.get(note) ?? 0) + 1);
  }

  onTestRunEnd() {
    for (const [reason, count] of this.counts) console.log(`${String(count).padStart(4)} skipped: ${reason}`);
    this.counts.clear();
  }
}
