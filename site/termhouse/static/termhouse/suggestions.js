// Deciding on suggestions without leaving the page, by button or by key.
// The focus moves on at once, and decisions are sent one after another, so no key waits for the server.
(() => {
  const table = document.querySelector("[data-suggestions]");
  if (!table) return;
  const rows = [...table.tBodies[0].rows];
  // For a row that waits for the server, the last decision made on it.
  const unsent = new Map();
  const isPending = (row) =>
    unsent.has(row) ? unsent.get(row).decision === "reopen" : row.querySelector("[data-status=pending]");
  const decided = [];
  let current = rows[0];
  let queue = Promise.resolve();

  function focus(row) {
    if (!row) return;
    current = row;
    row.focus({ preventScroll: true });
    row.scrollIntoView({ block: "nearest" });
  }

  function complain(cell, text) {
    cell.querySelector("[role=alert]")?.remove();
    const className = "th-notice th-notice--error";
    cell.append(Object.assign(document.createElement("p"), { className, role: "alert", textContent: text }));
  }

  async function send(row, choice) {
    const cell = row.lastElementChild;
    const form = cell.querySelector("form");
    const body = new FormData(form);
    body.set("decision", choice.decision);
    if (choice.kind) body.set("relation", form.elements.relation?.options[choice.kind - 1].value ?? "");
    try {
      const headers = { "X-Requested-With": "XMLHttpRequest" };
      const response = await fetch(form.action, { method: "POST", body, headers, redirect: "error" });
      if (response.ok) cell.innerHTML = await response.text();
      else complain(cell, response.status === 409 ? await response.text() : table.dataset.failed);
    } catch {
      complain(cell, table.dataset.failed);
    }
    if (unsent.get(row) === choice) {
      unsent.delete(row);
      row.ariaBusy = null;
    }
    if ("more" in table.dataset && !unsent.size && !table.querySelector("[data-status=pending]")) location.reload();
  }

  function decide(row, decision, kind) {
    const choice = { decision, kind };
    unsent.set(row, choice);
    row.ariaBusy = "true";
    queue = queue.then(() => send(row, choice));
    if (decision === "reopen") {
      if (decided.includes(row)) decided.splice(decided.indexOf(row), 1);
      return focus(row);
    }
    decided.push(row);
    focus(rows.slice(rows.indexOf(row)).find(isPending) ?? rows.find(isPending) ?? row);
  }

  table.addEventListener("submit", (event) => {
    event.preventDefault();
    const row = event.target.closest("tr");
    if (!row.ariaBusy) decide(row, event.submitter.value);
  });

  table.addEventListener("focusin", ({ target }) => (current = target.closest("tr")));

  document.addEventListener("keydown", (event) => {
    const typing = event.target.closest("input, select, textarea, [contenteditable]");
    if (typing || event.ctrlKey || event.metaKey || event.altKey) return;
    const key = event.key.toLowerCase();
    const arrows = table.contains(event.target) ? { arrowdown: 1, arrowup: -1 } : {};
    const step = { j: 1, k: -1, ...arrows }[key];
    if (step) focus(rows[rows.indexOf(current) + step]);
    else if (key === "u") {
      const row = isPending(current) ? decided.at(-1) : current;
      if (row) decide(row, "reopen");
    } else if (/^[ar1-5]$/.test(key) && isPending(current) && !event.repeat) {
      decide(current, key === "r" ? "reject" : "accept", Number(key));
    } else return;
    event.preventDefault();
  });

  window.addEventListener("beforeunload", (event) => unsent.size && event.preventDefault());
  current.focus({ preventScroll: true });
})();
