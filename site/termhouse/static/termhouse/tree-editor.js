// The tree editor's page: its two trees, the tabs beside them, and all talk with the server.
class TreeBench {
  constructor(root) {
    Object.assign(this, { root, words: root.dataset, tab: "details", shown: 0 });
    const find = (role) => root.querySelector(`[data-${role}]`), address = new URLSearchParams(location.search);
    Object.assign(this, { find, prompt: find("title").textContent });
    this.own = new CategoryTree(find("pane=own"), this, (row) => this.show(row));
    this.other = new CategoryTree(find("pane=source"), this, () => this.changes?.enable());
    if ("edits" in this.words) this.changes = new TreeChanges(this);

    for (const [name, chooser] of [["lang", find("language")], ["source", find("source")]]) {
      if (chooser && [...chooser.options].some((option) => option.value === address.get(name))) chooser.value = address.get(name);
      chooser?.addEventListener("change", () => {
        this.remember(name, chooser.value);
        this.openSource();
        if (name === "lang") this.own.start(this.own.selected?.node.iri);
      });
    }
    this.tabs = [...root.querySelectorAll("[role=tab]")];
    this.tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.choose(tab));
      tab.addEventListener("keydown", (event) => {
        const next = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        this.choose(this.tabs.at(next % this.tabs.length));
      });
    });
    document.addEventListener("click", (event) => this.follow(event));
    root.addEventListener("mappings-changed", async () => {
      await this.own.reload([this.row.parent]);
      this.own.draw();
    });
    this.own.start(address.get("iri") ?? "");
    this.openSource();
  }

  async fetch(url, options = {}) {
    const headers = { "X-Requested-With": "XMLHttpRequest", "X-CSRFToken": this.words.csrf };
    const response = await fetch(url, { ...options, headers }).catch(() => null);
    if (response?.status === 409) throw new Error(await response.text());
    if (!response?.ok || response.redirected) throw new Error(this.words.failed);
    return response;
  }

  async ask(route, query) {
    const lang = this.find("language")?.value ?? "";
    return (await this.fetch(`${this.words.url}${route}/?${new URLSearchParams({ lang, ...query })}`)).json();
  }

  async send(route, fields) {
    return (await this.fetch(`${this.words.url}${route}/`, { method: "POST", body: new URLSearchParams(fields) })).json();
  }

  say(text, refused = false) {
    this.find("status").textContent = text;
    this.find("status").toggleAttribute("data-refused", refused);
  }

  report(error) {
    this.say(error.message, true);
  }

  remember(name, value) {
    const url = new URL(location.href);
    url.searchParams[value ? "set" : "delete"](name, ...(value ? [value] : []));
    history.replaceState(null, "", url);
  }

  openSource() {
    const token = this.find("source")?.value ?? "", same = token === this.other.source;
    const iri = same ? this.other.selected?.node.iri : "";
    Object.assign(this.other, { source: token, selectedKey: null }).pane.hidden = !token;
    this.other.clear();
    this.other.draw();
    this.changes?.enable();
    if (token) this.other.start(iri);
  }

  show(row) {
    this.changes?.enable();
    if (!row.node) return;
    const wait = performance.now() - (this.selectedAt ?? 0) < 200 ? 200 : 0;
    Object.assign(this, { row, selectedAt: performance.now() });
    this.find("title").textContent = row.node.label;
    // An arrow key that is held down fetches only where it stops.
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.remember("iri", row.node.iri);
      this.fill();
    }, wait);
  }

  showNothing() {
    this.find("title").textContent = this.prompt;
    this.find("tabs").hidden = true;
  }

  choose(tab) {
    this.tab = tab.dataset.tab;
    tab.focus();
    this.fill();
  }

  async fill(search = "") {
    const panel = this.find("panel"), turn = ++this.shown;
    const query = search || `?${new URLSearchParams({ iri: this.row.node.iri, tab: this.tab, embed: 1 })}`;
    for (const tab of this.tabs) Object.assign(tab, { ariaSelected: tab.dataset.tab === this.tab, tabIndex: tab.dataset.tab === this.tab ? 0 : -1 });
    panel.setAttribute("aria-labelledby", `tab-${this.tab}`);
    this.find("tabs").hidden = false;
    try {
      const html = await (await this.fetch((this.tab === "mappings" ? this.words.mappingsUrl : `${this.words.url}panel/`) + query)).text();
      if (turn !== this.shown) return;
      panel.innerHTML = html;
      htmx.process(panel);
    } catch (error) {
      if (turn === this.shown) panel.textContent = error.message;
    }
  }

  follow(event) {
    const link = event.target.closest?.("a[data-reveal], [data-panel] a[rel]");
    if (!link || event.ctrlKey || event.metaKey || !(link.dataset.reveal || link.closest(".th-pages"))) return;
    event.preventDefault();
    if (link.dataset.reveal) this.own.reveal(link.dataset.reveal, link.dataset.via, true);
    else this.fill(link.search).then(() => this.find("panel").focus());
  }
}

new TreeBench(document.querySelector("[data-bench]"));
