// Asking the library about the work, and showing only what belongs to the inputs on screen.

import { $, make } from "./dom.js";
import { showFaults } from "./form.js";
import { rowsOf } from "./keys.js";
import { post, question } from "./server.js";
import { Shape } from "./shape.js";
import { showStage, showView } from "./stage.js";

const MAX_WAIT_MS = 300; // How long an edit waits for the answer to the previous request.
const CHART_DELAY_MS = 250; // How long typing must pause before a beam's charts are drawn.

let newestEdit = 0; // Edits are numbered in order.
let editOnScreen = 0;
let running; // The AbortController of the request that is awaiting its answer.
let timer;
let isToDesign = false; // Whether the work lacks only what a design would give it.

export const needsDesign = () => isToDesign;

function banner(title, text = "") {
  $("verdict").replaceChildren(make("p", { class: "banner" }, make("strong", {}, title), ` ${text}`));
}

function setState(state) {
  $("answer").classList.toggle("stale", state !== "current");
  if (state !== "stale") $("answer").classList.toggle("broken", state === "broken");
  $("below").inert = state === "broken";
  $("sheet").disabled = $("picture").disabled = $("dxf").disabled = state !== "current";
}

/** Show the server's HTML, in which it has escaped every text. The focus and any open list are kept. */
function showDetails(answer) {
  const focused = $("details").contains(document.activeElement) && JSON.stringify(document.activeElement.dataset);
  const open = $("every")?.open;
  for (const part of ["details", "remarks"]) $(part).innerHTML = answer[part];
  if (open && $("every")) $("every").open = true;
  [...$("details").querySelectorAll("button")].find((button) => JSON.stringify(button.dataset) === focused)?.focus();
}

async function showCharts(body, editNumber) {
  const charts = await post("charts", body).then((response) => response.json(), () => null);
  if (!charts || editNumber !== newestEdit) return;
  for (const name of ["envelope", "tests"]) Object.assign($(name), { hidden: !charts[name], src: charts[name] ?? "data:," });
  Object.assign($("charts"), { hidden: false, className: "" });
}

/** What to do next with a member that is still being drawn. Its missing parts are not shown as errors. */
function nextStep(shape, { to_design, overlay }) {
  if (shape.isBlank) return "Draw the member's outline, or type its length and height.";
  if (shape.outline && !shape.hasTruss && rowsOf(shape.keys, "support").length + rowsOf(shape.keys, "load").length < 2) return "Add the supports and the loads.";
  if (!to_design || shape.isGenerated) return undefined;
  if (!overlay) return "Press Design to find a truss and its bars, or draw the truss yourself.";
  return overlay.faults[0]?.text ?? "The truss balances. Press Design to size it, or give each element its bars or its width.";
}

async function ask(work, editNumber) {
  running?.abort();
  const request = (running = new AbortController());
  const body = question(work);
  const answer = await post("solve", body, request.signal).then((response) => response.json()).catch((error) => error);
  if (running === request) running = null;
  if (request.signal.aborted || editNumber < editOnScreen) return;
  editOnScreen = editNumber;
  if (editNumber !== newestEdit) {
    showStage(answer, [], true);
    return send(work);
  }
  const faults = answer.verdict ? [] : (answer.faults ?? [{ message: "The answer was cut short. Reload the page." }]);
  isToDesign = Boolean(answer.to_design);
  const advice = faults.length && work.kind === "member" && nextStep(new Shape(work), answer);
  const texts = showFaults(advice ? [] : faults, work.aliases);
  showStage(answer, texts.map((message, index) => ({ ...faults[index], message })), false);
  setState(faults.length ? "broken" : "current");
  if (faults.length) return banner("No result", advice || texts[0] + (texts.length > 1 ? ` And ${texts.length - 1} more.` : "") + (isToDesign ? " Design can choose what is missing." : ""));
  $("verdict").innerHTML = answer.verdict;
  showDetails(answer);
  if (work.kind === "beam") timer = setTimeout(showCharts, CHART_DELAY_MS, body, editNumber);
}

function send(work) {
  clearTimeout(timer);
  timer = null;
  ask(work, newestEdit);
}

/** Ask again after any change. The verdict is removed at once, and only this change's answer brings one back. */
export function update(work) {
  newestEdit += 1;
  setState("stale");
  $("charts").classList.add("stale");
  banner("Working…");
  if (running?.hasEditWaiting) return;
  clearTimeout(timer);
  timer = setTimeout(send, running ? MAX_WAIT_MS : 0, work);
  if (running) running.hasEditWaiting = true;
}

/** Clear the whole answer and ask for a new one, when a different beam or member is shown. */
export function startOver(work) {
  running?.abort();
  running = null;
  showView(work);
  for (const part of ["details", "remarks"]) $(part).replaceChildren();
  $("charts").hidden = true;
  $("answer").className = work.kind;
  update(work);
}
