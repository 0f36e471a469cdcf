// The work in hand, one beam and one member, and the buttons that open, keep and save it.

import { post, question, startOver, update } from "./answer.js";
import { $, button } from "./dom.js";
import { buildForm } from "./form.js";
import { fitStage } from "./stage.js";

const STORE = "stm-work-1";
let start, state;
const current = () => state.work[state.kind];

function say(text) {
  Object.assign($("message"), { textContent: text, hidden: !text });
}

const refused = (what) => (error) => say(`${what}: ${(error.faults ?? [error]).map((each) => each.message).join("\n")}`);

/** Each tab keeps its own work through a reload, and a new tab starts from the last. */
function keep() {
  try {
    for (const storage of [sessionStorage, localStorage]) storage.setItem(STORE, JSON.stringify(state));
  } catch {
    say("This browser cannot keep your work through a reload. Save it.");
  }
}

function kept() {
  try {
    const found = JSON.parse(sessionStorage.getItem(STORE) ?? localStorage.getItem(STORE));
    return found.work.beam.keys && found.work.member.keys && found.work[found.kind] ? found : null;
  } catch {
    return null;
  }
}

function edited() {
  current().own = true;
  say("");
  keep();
  update(current());
}

function show() {
  for (const tab of document.querySelectorAll("[data-kind]")) tab.setAttribute("aria-pressed", tab.dataset.kind === state.kind);
  $("undo").hidden = !current().before;
  buildForm(start.forms[state.kind], current(), edited);
  keep();
  startOver(current());
}

const fresh = (file) => ({ ...structuredClone(file), view: {} });

/** The user's own work is set aside, not lost. */
function load(file) {
  const { before, ...old } = state.work[file.kind];
  state.work[file.kind] = { ...fresh(file), before: old.own ? old : before };
  state.kind = file.kind;
  say(file.notes.join("\n"));
  show();
}

async function open() {
  const [file] = $("file").files;
  try {
    const opened = await (await post("open", file)).json();
    load({ ...opened, name: file.name.replace(/\.toml$/i, ""), own: true });
  } catch (error) {
    refused(`Cannot open ${file.name}`)(error);
  }
  $("file").value = "";
}

async function download(what, ending) {
  const link = Object.assign(document.createElement("a"), { download: current().name + ending });
  link.href = URL.createObjectURL(await (await post(what, question(current(), { source: current().source }))).blob());
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}

function choose(event) {
  const chosen = event.target.closest("button");
  if (!chosen) return;
  const again = chosen.getAttribute("aria-pressed") === "true" && chosen.dataset.check;
  current().view = again ? {} : { ...chosen.dataset };
  keep();
  update(current());
}

function connect() {
  for (const tab of document.querySelectorAll("[data-kind]")) {
    tab.onclick = () => {
      state.kind = tab.dataset.kind;
      show();
    };
  }
  $("examples").append(...start.examples.map((each) => button(each.title, () => load(each), { class: "link" })));
  $("undo").onclick = () => load(current().before);
  $("open").onclick = () => $("file").click();
  $("file").onchange = open;
  $("save").onclick = () => download("save", ".toml").catch(refused("Cannot save"));
  $("sheet").onclick = () => download("sheet", "-sheet.html").catch(refused("No sheet"));
  $("picture").onclick = () => download("drawing", ".svg").catch(refused("No drawing"));
  $("details").onclick = choose;
  window.onresize = fitStage;
}

async function begin() {
  start = await (await post("begin")).json();
  const first = (kind) => fresh(start.examples.find((each) => each.kind === kind));
  state = kept() ?? { kind: "member", work: { beam: first("beam"), member: first("member") } };
  const reloaded = state.run === start.run;
  state.run = start.run;
  connect();
  if (start.file && !reloaded) load({ ...start.file, own: true });
  else show();
}

begin().catch(refused("Cannot start"));
