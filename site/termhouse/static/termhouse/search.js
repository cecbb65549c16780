// Type-ahead for search boxes. Without this script they are plain forms.
document.querySelectorAll("form[data-suggest]:not([data-ready])").forEach((form, number) => {
  form.dataset.ready = "";
  const input = form.elements.q;
  const list = Object.assign(document.createElement("ul"), { id: `suggestions-${number}`, role: "listbox", hidden: true });
  const element = (name, className, ...children) => {
    const made = Object.assign(document.createElement(name), { className });
    made.append(...children);
    return made;
  };
  const marked = (pieces) => element("bdi", "", ...pieces.map(([text, mark]) => (mark ? element("mark", "", text) : text)));
  let timer, request;

  list.setAttribute("aria-label", input.getAttribute("aria-label"));
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);

  function show(results) {
    list.replaceChildren(...results.map((result, place) => {
      const label = Object.assign(marked(result.heading), { lang: result.lang });
      const option = element("li", "", ...(result.matched.length ? [marked(result.matched), " → "] : []), label);
      option.append(" ", element("span", "search-quiet", [result.status, result.vocabulary].filter(Boolean).join(" · ")));
      option.dataset.url = result.url;
      return Object.assign(option, { id: `${list.id}-${place}`, role: "option" });
    }));
    list.hidden = !results.length;
    input.setAttribute("aria-expanded", !list.hidden);
    input.removeAttribute("aria-activedescendant");
  }

  function close() {
    clearTimeout(timer);
    request?.abort();
    show([]);
  }

  async function ask() {
    request?.abort();
    request = new AbortController();
    try {
      const response = await fetch(`${form.dataset.suggest}?${new URLSearchParams(new FormData(form))}`, { signal: request.signal });
      show((await response.json()).results);
    } catch (error) {
      if (error.name !== "AbortError") show([]);
    }
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    if (input.value.trim()) timer = setTimeout(ask, 80);
    else close();
  });

  input.addEventListener("keydown", (event) => {
    if (event.isComposing || list.hidden) return;
    const options = [...list.children];
    const current = options.findIndex((option) => option.ariaSelected === "true");
    if (event.key === "Escape") close();
    else if (event.key === "Enter" && current >= 0) location.assign(options[current].dataset.url);
    else if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      const next = options.at(event.key === "ArrowDown" ? (current + 1) % options.length : Math.max(current, 0) - 1);
      options.forEach((option) => option.setAttribute("aria-selected", option === next));
      input.setAttribute("aria-activedescendant", next.id);
      next.scrollIntoView({ block: "nearest" });
    } else return;
    event.preventDefault();
  });

  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    const option = event.target.closest("li");
    if (option) location.assign(option.dataset.url);
  });
  input.addEventListener("blur", close);
  close();
});
