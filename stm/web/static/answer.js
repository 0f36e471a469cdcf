// Asking the library about the work, and showing only what belongs to the inputs on screen.

import { $, make } from "./dom.js";
import { showFaults } from "./form.js";
import { clearStage, showStage } from "./stage.js";

const PATIENCE = 300; // ms that an edit waits for the request before it
const PAUSE = 250; // ms without an edit before a beam's charts are drawn

let latest = 0; // The number of the newest edit.
let onScreen = 0;
let running, timer;

/** The response; or else an error with `faults`. */
export async function post(what, body, signal) {
  let response;
  try {
    response = await fetch(`api/${what}`, { method: "POST", body, signal });
    if (response.ok) return response;
    throw await response.json();
  } catch (error) {
    const message = "stm does not answer. Start stm serve again, and reload: your work is kept.";
    throw error.faults || error.name === "AbortError" ? error : { faults: [{ message }] };
  }
}

export const question = ({ kind, keys, view }, more) => JSON.stringify({ kind, keys, view, ...more });

function banner(title, text = "") {
  $("verdict").replaceChildren(make("p", { class: "banner" }, make("strong", {}, title), ` ${text}`));
}

function setState(state) {
  $("answer").classList.toggle("stale", state !== "current");
  if (state !== "stale") $("answer").classList.toggle("broken", state === "broken");
  $("below").inert = state === "broken";
  $("sheet").disabled = $("picture").disabled = state !== "current";
}

/** The server's markup, in which it has escaped every text. Focus and open lists stay as they were. */
function showDetails(answer) {
  const focused = $("details").contains(document.activeElement) && JSON.stringify(document.activeElement.dataset);
  const open = $("every")?.open;
  for (const part of ["details", "remarks"]) $(part).innerHTML = answer[part];
  if (open && $("every")) $("every").open = true;
  [...$("details").querySelectorAll("button")].find((each) => JSON.stringify(each.dataset) === focused)?.focus();
}

async function showCharts(body, number) {
  const charts = await post("charts", body).then((response) => response.json(), () => null);
  if (!charts || number !== latest) return;
  for (const name of ["envelope", "tests"]) Object.assign($(name), { hidden: !charts[name], src: charts[name] ?? "data:," });
  Object.assign($("charts"), { hidden: false, className: "" });
}

async function ask(work, number) {
  running?.abort();
  const own = (running = new AbortController());
  const body = question(work);
  const answer = await post("solve", body, own.signal).then((response) => response.json()).catch((error) => error);
  if (running === own) running = null;
  if (own.signal.aborted || number < onScreen) return;
  onScreen = number;
  if (answer.drawing) showStage(answer);
  if (number !== latest) return send(work);
  const faults = answer.drawing ? [] : (answer.faults ?? [{ message: "The answer was cut short. Reload the page." }]);
  showFaults(faults, work.aliases);
  setState(faults.length ? "broken" : "current");
  if (faults.length) return banner("No result", faults[0].message + (faults.length > 1 ? ` And ${faults.length - 1} more.` : ""));
  $("verdict").innerHTML = answer.verdict;
  showDetails(answer);
  if (work.kind === "beam") timer = setTimeout(showCharts, PAUSE, body, number);
}

function send(work) {
  clearTimeout(timer);
  timer = null;
  ask(work, latest);
}

/** After any change. The verdict leaves the screen at once, and only this change's own answer brings one back. */
export function update(work) {
  latest += 1;
  setState("stale");
  $("charts").classList.add("stale");
  banner("Working…");
  if (running?.waited) return;
  clearTimeout(timer);
  timer = setTimeout(send, running ? PATIENCE : 0, work);
  if (running) running.waited = true;
}

/** For another beam or member, of which nothing on screen is true. */
export function startOver(work) {
  running?.abort();
  running = null;
  clearStage();
  for (const part of ["details", "remarks"]) $(part).replaceChildren();
  $("charts").hidden = true;
  $("answer").className = work.kind;
  update(work);
}
