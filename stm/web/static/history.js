// Undo and redo: the states through which one beam or member has passed.

const MAX_STATES = 200;
const PAUSE_MS = 1500; // Typing in one field is one step, until it pauses for this long.

const stateOf = ({ keys, source }) => ({ keys: JSON.stringify(keys), source });

export class History {
  constructor(work) {
    Object.assign(this, { work, states: [stateOf(work)], index: 0 });
  }

  can = (step) => this.states[this.index + step] !== undefined;

  /** Keep the work's present state. `field` is the input in which it was typed, if it was. */
  record(field) {
    const state = stateOf(this.work);
    if (state.keys === this.states[this.index].keys) return;
    const continues = field && field === this.field && Date.now() - this.time < PAUSE_MS;
    this.states = [...this.states.slice(0, this.index + (continues ? 0 : 1)), state].slice(-MAX_STATES);
    Object.assign(this, { index: this.states.length - 1, field, time: Date.now() });
  }

  /** Go back (-1) or forward (1). Returns whether there was such a state. */
  go(step) {
    if (!this.can(step)) return false;
    this.index += step;
    this.field = undefined;
    Object.assign(this.work, { keys: JSON.parse(this.states[this.index].keys), source: this.states[this.index].source });
    return true;
  }
}
