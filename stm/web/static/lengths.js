// Lengths as a member's file has them, and in mm as the editor needs them. Only the library reads units.

import { isUsInput, keyOf } from "./keys.js";
import { post } from "./server.js";

const INCH = 25.4;
const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)\s*$/;
const measured = { si: new Map(), us: new Map() }; // By the units of a bare number: each text's length, or NaN.
const unmeasured = { si: new Set(), us: new Set() };

function readLength(value, units) {
  if (typeof value === "number" || NUMBER.test(value)) return Number(value) * (units === "us" ? INCH : 1);
  if (typeof value !== "string") return NaN;
  if (!measured[units].has(value)) unmeasured[units].add(value);
  return measured[units].get(value) ?? NaN;
}

/** Ask the library for the texts that could not be read so far. Returns whether there were any. */
export async function measureTexts() {
  const units = ["si", "us"].find((name) => unmeasured[name].size);
  if (!units) return false;
  const texts = [...unmeasured[units]];
  unmeasured[units].clear();
  const { lengths } = await (await post("measure", JSON.stringify({ lengths: texts, units }))).json();
  texts.forEach((text, index) => measured[units].set(text, lengths[index] ?? NaN));
  await measureTexts();
  return true;
}

/** The unit in which a member is drawn: inches if its section is typed in US units, and otherwise mm. */
export class Ruler {
  constructor(keys, aliases) {
    const typed = ["length", "h", "b", "outline"].map((name) => keys[keyOf(keys, name, aliases)] ?? "").flat(2).join(" ");
    this.bareUnits = isUsInput(keys) ? "us" : "si";
    this.units = this.bareUnits === "us" || /in|ft|['"′″]/i.test(typed) ? "us" : "si";
    this.size = this.units === "us" ? INCH : 1;
    this.label = this.units === "us" ? "in" : "mm";
    this.name = this.units === "us" ? "inches" : "mm";
    this.needsUnit = /[a-z'"′″]/i.test(typed); // A bare number beside lengths that have units could be ambiguous.
    this.steps = (this.units === "us" ? [0.125, 0.25, 0.5, 1, 2, 6, 12, 60] : [1, 5, 10, 25, 50, 100, 500, 1000]).map((step) => step * this.size);
    [this.fineStep, this.usualStep] = this.units === "us" ? [INCH / 2, 2 * INCH] : [10, 50];
  }

  /** A value of the file in mm, or NaN if it is missing, is no length, or has not been measured yet. */
  read = (value) => readLength(value, this.bareUnits);

  /** A text that is typed in the editor, in mm. A bare number there is in the drawing's unit. */
  async readTyped(text) {
    if (Number.isNaN(readLength(text, this.units))) await measureTexts();
    return readLength(text, this.units);
  }

  shown = (length) => Number((length / this.size).toFixed(this.units === "us" ? 3 : 1));

  /** A length as the file should have it. Such a text needs no measuring, so the edit that wrote it can read it back. */
  written = (length) => {
    if (!this.needsUnit) return this.shown(length);
    const text = `${this.shown(length)} ${this.label}`;
    measured[this.bareUnits].set(text, this.shown(length) * this.size);
    return text;
  };

  /** The smallest round step that is at least this long, in mm. */
  step = (minimum) => this.steps.find((step) => step >= minimum) ?? this.steps.at(-1);
}
