// The concept editor: adds rows, keeps the lists of labels current, and asks the server to check the form.
(() => {
  const form = document.querySelector("[data-editor]");
  if (!form) return;
  const field = (row, name) => row.querySelector(`[name="${row.dataset.row}-${name}"]`);
  const labelRows = () => [...form.querySelectorAll("[data-panel=labels] [data-row]")];
  const headers = { "X-Requested-With": "XMLHttpRequest" };
  let unsaved = "unsaved" in form.dataset;
  let added = 0;
  let asked = 0;
  let timer;

  function addRow(panel) {
    const key = `n${Date.now().toString(36)}${++added}`;
    const rows = panel.querySelector("[data-rows]");
    rows.insertAdjacentHTML("beforeend", panel.querySelector("template").innerHTML.replaceAll("__key__", key));
    followLabels();
    rows.lastElementChild.querySelector("select, textarea, input[type=text]").focus();
  }

  function followLabels() {
    const options = [];
    const known = new Set();
    for (const row of labelRows()) {
      const [text, lang] = [field(row, "value").value.trim(), field(row, "lang").value.trim()];
      known.add(row.dataset.row);
      row.querySelector("[data-pinyin]").hidden = !/\p{Script=Han}/u.test(text);
      if (text) options.push([lang ? `${text} (${lang})` : text, row.dataset.row]);
    }
    for (const select of form.querySelectorAll("[data-labels]")) {
      const { value } = select;
      const foreign = [...select.options].filter((option) => !known.has(option.value));
      select.replaceChildren(...foreign, ...options.map(([text, key]) => new Option(text, key)));
      select.value = value;
    }
  }

  function show(problems) {
    for (const list of form.querySelectorAll("[data-problems]")) {
      const own = problems.filter((problem) => problem.key === list.dataset.problems);
      const shown = JSON.stringify(own);
      // Left alone when nothing changed, so that a screen reader does not say it again.
      if (list.dataset.shown === shown) continue;
      list.dataset.shown = shown;
      list.replaceChildren(...own.map(({ severity, message, url }) => {
        const item = Object.assign(document.createElement("li"), { className: `th-finding--${severity}` });
        const link = Object.assign(document.createElement("a"), { href: url, target: "_blank", textContent: form.dataset.open });
        item.append(message, ...(url ? [" ", link] : []));
        return item;
      }));
    }
  }

  async function check() {
    const turn = ++asked;
    const status = form.querySelector("[data-status]");
    try {
      const body = new URLSearchParams(new FormData(form));
      const answer = await (await fetch(form.dataset.editor, { method: "POST", headers, body })).json();
      if (turn !== asked) return;
      // Half a word in a picker that is still open is not a mistake yet.
      const picking = form.querySelector("[role=combobox]:focus")?.closest("[data-row]");
      const waiting = picking && !/^\w[\w+.-]*:/.test(field(picking, "value").value) && picking.dataset.row;
      show(answer.problems.filter((problem) => problem.key !== waiting));
      form.elements.warned.value = answer.warned;
      status.textContent = "";
    } catch {
      status.textContent = form.dataset.unchecked;
    }
  }

  function changed({ target }) {
    unsaved = true;
    target.closest("[data-row]")?.removeAttribute("data-untouched");
    if (target.closest("[data-panel=labels]")) {
      followLabels();
      // Only a label that is a resource can have details.
      if (target.matches(".th-row__details [type=text]") && target.value) field(target.closest("[data-row]"), "is_resource").checked = true;
    }
    clearTimeout(timer);
    timer = setTimeout(check, 300);
  }

  async function fillPinyin(row) {
    const query = new URLSearchParams({ q: field(row, "value").value });
    const response = await fetch(`${form.dataset.pinyinUrl}?${query}`, { headers });
    if (!response.ok) return;
    const target = field(row, "phonetic");
    target.value = (await response.json()).text;
    changed({ target });
  }

  form.addEventListener("input", changed);
  form.addEventListener("change", changed);
  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add]")) addRow(target.closest("[data-panel]"));
    else if (target.matches("[data-details]")) target.ariaExpanded = target.ariaExpanded !== "true";
    else if (target.matches("[data-pinyin]")) fillPinyin(target.closest("[data-row]"));
    else if (target.matches("[data-leave]")) unsaved = false;
  });
  // The server leaves alone the rows that it is not sent, so a list of any length can be saved.
  form.addEventListener("formdata", (event) => {
    const untouched = new Set([...form.querySelectorAll("[data-untouched]")].map((row) => row.dataset.row));
    for (const name of [...event.formData.keys()]) if (untouched.has(name.split("-")[0])) event.formData.delete(name);
  });
  // A second click would make the concept twice.
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
    unsaved = false;
  });
  window.addEventListener("pageshow", () => {
    form.ariaBusy = null;
    // Going back to the page, the browser fills in what was typed without saying so.
    for (const input of form.querySelectorAll("[data-untouched] :is(input, textarea, option)")) {
      const differs = input.matches("option")
        ? input.selected !== input.defaultSelected
        : input.checked !== input.defaultChecked || input.value !== input.defaultValue && input.type !== "checkbox";
      if (differs) input.closest("[data-row]").removeAttribute("data-untouched");
    }
  });
  window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  followLabels();
})();
