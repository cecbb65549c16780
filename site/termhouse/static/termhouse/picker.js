// The concept picker: a combobox beside a hidden input that holds the chosen IRI.
// It works by delegation, so pickers added to the page later need no setting up.
(() => {
  let lists = 0;
  const boxOf = (target) => target.matches?.("[data-picker] [role=combobox]") && target.closest("[data-picker]");
  const parts = (box) => [box.querySelector("[role=combobox]"), box.querySelector("input[type=hidden]")];

  function close(box) {
    const [input] = parts(box);
    box.querySelector("ul")?.remove();
    input.setAttribute("aria-expanded", "false");
    input.removeAttribute("aria-activedescendant");
    input.removeAttribute("aria-controls");
  }

  function setValue(box, iri) {
    const [, hidden] = parts(box);
    if (hidden.value === iri) return;
    hidden.value = iri;
    hidden.dispatchEvent(new Event("change", { bubbles: true }));
  }

  function choose(box, option) {
    parts(box)[0].value = option.dataset.label;
    setValue(box, option.dataset.iri);
    close(box);
  }

  function highlight(box, option) {
    box.querySelectorAll("li").forEach((item) => item.setAttribute("aria-selected", item === option));
    parts(box)[0].setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  function show(box, results) {
    close(box);
    const [input] = parts(box);
    const list = Object.assign(document.createElement("ul"), { id: `picker-${++lists}`, role: "listbox" });
    list.setAttribute("aria-label", input.labels[0]?.textContent ?? input.placeholder);
    results.forEach((result, number) => {
      const option = Object.assign(document.createElement("li"), { id: `${list.id}-${number}`, role: "option" });
      const hint = Object.assign(document.createElement("span"), { className: "th-quiet" });
      const extras = new Set([result.notation, result.matched, result.vocabulary]);
      hint.textContent = [...extras].filter((text) => text && text !== result.label).join(" · ");
      Object.assign(option.dataset, { iri: result.iri, label: result.label });
      option.append(result.label, " ", hint);
      list.append(option);
    });
    if (!results.length) {
      list.append(Object.assign(document.createElement("li"), { role: "option", ariaDisabled: "true", textContent: box.dataset.nothing }));
    }
    box.append(list);
    input.setAttribute("aria-expanded", "true");
    input.setAttribute("aria-controls", list.id);
    if (results.length) highlight(box, list.firstChild);
  }

  document.addEventListener("input", async ({ target }) => {
    const box = boxOf(target);
    if (!box) return;
    const text = target.value.trim();
    // Text that was typed but not picked is sent as it is, so that the server can refuse it.
    setValue(box, text);
    if (!text) return close(box);
    const url = new URL(box.dataset.picker, location.href);
    url.searchParams.set("q", text);
    const response = await fetch(url, { headers: { "X-Requested-With": "XMLHttpRequest" } });
    const { results } = response.ok ? await response.json() : { results: [] };
    if (target.value.trim() === text && document.activeElement === target) show(box, results);
  });

  document.addEventListener("keydown", (event) => {
    const box = boxOf(event.target);
    if (!box || event.isComposing || !box.querySelector("ul")) return;
    const current = box.querySelector("[aria-selected=true]");
    const next = { ArrowDown: current?.nextElementSibling, ArrowUp: current?.previousElementSibling };
    if (event.key === "Escape") close(box);
    else if (event.key === "Enter" && current) choose(box, current);
    else if (event.key in next) next[event.key] && highlight(box, next[event.key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }, true);

  document.addEventListener("mousedown", (event) => {
    const option = event.target.closest?.("[data-picker] li[data-iri]");
    if (!option) return;
    event.preventDefault();
    choose(option.closest("[data-picker]"), option);
  });

  document.addEventListener("focusout", ({ target }) => boxOf(target) && close(boxOf(target)));
})();
