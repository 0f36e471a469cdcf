// The Design button and "Edit the truss". Each runs a job on the server, while the page stays in use.

import { $, button, make } from "./dom.js";
import { removeTruss } from "./edits.js";
import { question, runJob } from "./server.js";
import { Shape } from "./shape.js";

let running; // The AbortController of the job.

function report(title, lines = [], ...actions) {
  const close = button("Close", () => ($("outcome").hidden = true));
  const list = lines.length ? make("ul", {}, ...lines.map((line) => make("li", {}, line))) : "";
  $("outcome").replaceChildren(make("span", { class: "actions" }, ...actions, close), make("strong", {}, title), list);
  $("outcome").hidden = false;
}

/** Close the report, unless it holds a result that is still waiting for the user's choice. */
export function closeReport() {
  if (!$("use-result")) $("outcome").hidden = true;
}

function showRunning(isRunning) {
  $("job").hidden = !isRunning;
  $("design").disabled = $("redraw").disabled = isRunning;
}

/** Run a job. Returns its outcome, or nothing if it was refused or cancelled. */
async function run(route, body, doing) {
  const job = (running = new AbortController());
  const onProgress = ({ steps, seconds }) => ($("job-text").textContent = `${doing}: ${steps ? `step ${steps}` : "starting"}, ${Math.floor(seconds)} s`);
  $("outcome").hidden = true;
  onProgress({ steps: 0, seconds: 0 });
  showRunning(true);
  try {
    return await runJob(route, body, job.signal, onProgress);
  } catch (error) {
    if (job.signal.aborted) report("Cancelled. The member is as it was.");
    else report("That cannot be done yet.", (error.faults ?? [error]).map((fault) => fault.message));
  } finally {
    showRunning(false);
  }
}

/** Offer the choices that suit the member's kind of truss. */
function openDialog(work, needsDesign) {
  const shape = new Shape(work);
  const { scope } = $("wishes").elements;
  $("scope-truss").hidden = !(shape.hasTruss && shape.hasOutline);
  $("sloping").hidden = !shape.hasOutline;
  scope.value = needsDesign ? "open" : "bars";
  $("design-dialog").showModal();
}

/** `page` gives the `current` member and whether it `needsDesign`, and can `adopt` an outcome's keys for a work. */
export function connectDesign(page) {
  /** Edits that were made meanwhile are never overwritten unasked. */
  function deliver(work, before, outcome, title, lines) {
    const adopt = () => {
      page.adopt(work, outcome);
      report(title, lines);
    };
    if (work === page.current() && JSON.stringify(work.keys) === before) adopt();
    else report("The result is ready, but is for the member as it was before your last changes.", [], button("Use it all the same", adopt, { id: "use-result" }));
  }

  $("design").onclick = () => openDialog(page.current(), page.needsDesign());
  $("cancel").onclick = () => running.abort();
  $("wishes-close").onclick = () => $("design-dialog").close();
  $("wishes").onsubmit = async (event) => {
    event.preventDefault();
    $("design-dialog").close();
    const { scope, target, sizes, diagonal } = event.target.elements;
    const work = page.current();
    const before = JSON.stringify(work.keys);
    const task = { ...work, keys: JSON.parse(before) };
    if (scope.value === "truss") removeTruss(new Shape(task));
    const wishes = { afresh: scope.value !== "open", target: target.value.trim() || 1, bars: sizes.value, diagonal_ties: diagonal.checked };
    const outcome = await run("design", question(task, { source: work.source, wishes }), "Designing");
    if (outcome?.keys) deliver(work, before, outcome, `Designed, with ${Math.round(outcome.steel_kg)} kg of bars. Undo goes back.`);
    else if (outcome) report("No design was found. The member is as it was.", [...outcome.reasons, ...outcome.changes.map((change) => `This gives a design: ${change}`)]);
  };
  $("redraw").onclick = async () => {
    const work = page.current();
    const before = JSON.stringify(work.keys);
    const outcome = await run("redraw", question(work, { source: work.source }), "Drawing the truss");
    if (outcome) deliver(work, before, outcome, outcome.notes[0], outcome.notes.slice(1));
  };
}
