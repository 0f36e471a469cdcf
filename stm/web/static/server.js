// Requests to the server.

/** Send a request. Returns the response, or throws an error that has `faults`. */
export async function post(route, body, signal) {
  let response;
  try {
    response = await fetch(`api/${route}`, { method: "POST", body, signal });
    if (response.ok) return response;
    throw await response.json();
  } catch (error) {
    const message = "stm does not answer. Start stm serve again, and reload: your work is kept.";
    throw error.faults || error.name === "AbortError" ? error : { faults: [{ message }] };
  }
}

/** The body of a request about a beam or a member. A member is shown in the editor unless another view is chosen. */
export const question = ({ kind, keys, view }, more) => JSON.stringify({ kind, keys, view: { show: "editor", ...view }, ...more });

/** Run one of the server's jobs, and return its outcome. Aborting the signal ends the job. */
export async function runJob(route, body, signal, onProgress) {
  const reader = (await post(route, body, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unread + chunk.value).split("\n");
    unread = lines.pop();
    for (const report of lines.map((line) => JSON.parse(line))) {
      if (report.outcome?.faults) throw report.outcome;
      if (report.outcome) return report.outcome;
      onProgress(report);
    }
  }
  throw { faults: [{ message: "stm stopped before the work was done." }] };
}
