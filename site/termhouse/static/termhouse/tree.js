// A lazily loaded ARIA tree. Rows are drawn flat, from the lists of siblings that have been fetched.
// A row is known by its path of IRIs, since a concept with several parents stands in several places.
class CategoryTree {
  // `bench` supplies ask(route, query), report(error) and the words on its data- attributes.
  constructor(pane, bench, onSelect) {
    Object.assign(this, { pane, bench, onSelect, source: "", rows: [], typed: "", typedAt: 0 });
    this.element = pane.querySelector("[role=tree]");
    this.box = pane.querySelector("input[type=search]");
    this.clear();
    this.element.addEventListener("click", (event) => this.click(event));
    this.element.addEventListener("dblclick", (event) => event.target.matches(".th-tree__twist") || this.toggle(this.rowOf(event)));
    this.element.addEventListener("keydown", (event) => this.key(event));
    const searchSoon = (event) => {
      clearTimeout(this.timer);
      if (!event.isComposing) this.timer = setTimeout(() => this.search(), 250);
    };
    this.box.addEventListener("input", searchSoon);
    this.box.addEventListener("compositionend", searchSoon);
    this.box.addEventListener("keydown", async (event) => {
      if (event.isComposing || !["Enter", "ArrowDown"].includes(event.key)) return;
      event.preventDefault();
      clearTimeout(this.timer);
      await this.search();
      this.select(this.rows.find((row) => this.hits.has(row.node?.iri)) ?? this.rows[0], true);
    });
  }

  static keyOf = (path) => path.join("\n");

  clear() {
    // Answers that were asked for before a clearing are dropped.
    Object.assign(this, { lists: new Map(), open: new Set(), hits: new Set(), era: (this.era ?? 0) + 1 });
  }

  get selected() {
    return this.rows.find((row) => row.key === this.selectedKey && row.node);
  }

  rowOf(event) {
    return event.target.closest?.("[role=treeitem]")?.row;
  }

  async ask(route, query) {
    const era = this.era;
    try {
      const answer = await this.bench.ask(route, { source: this.source, ...query });
      return era === this.era ? answer : null;
    } catch (error) {
      this.bench.report(error);
      return null;
    }
  }

  async load(parent, query = {}) {
    const answer = await this.ask("list", { parent, ...query });
    if (!answer) return;
    const list = answer.lists[parent], known = this.lists.get(parent);
    if (answer.side && known) {
      const fresh = new Set(list.nodes.map((node) => node.iri));
      const kept = known.nodes.filter((node) => !fresh.has(node.iri));
      known.nodes = answer.side === "later" ? [...kept, ...list.nodes] : [...list.nodes, ...kept];
      known[answer.side] = list[answer.side];
    } else this.lists.set(parent, list);
    return list;
  }

  // Fetch these lists again, each about where the user is in it.
  async reload(parents) {
    const near = (parent) => {
      const nodes = this.lists.get(parent).nodes;
      return (nodes.find((node) => this.selectedKey?.split("\n").includes(node.iri)) ?? nodes[nodes.length >> 1])?.iri ?? "";
    };
    await Promise.all([...new Set(parents)].filter((parent) => this.lists.has(parent)).map((parent) => this.load(parent, { iri: near(parent) })));
  }

  async start(iri = "") {
    this.clear();
    this.box.value = this.pane.querySelector("[data-found]").textContent = "";
    await this.reveal(iri);
  }

  async reveal(iri, via = "", focus = false) {
    const answer = await this.ask("path", { iri, via });
    if (!answer) return;
    Object.entries(answer.lists).forEach(([parent, list]) => this.lists.set(parent, list));
    this.openTo(answer.path);
    this.draw();
    this.select(this.rows.find((row) => row.key === CategoryTree.keyOf(answer.path)), focus, "center");
  }

  openTo(path) {
    path.slice(0, -1).forEach((_, depth) => this.open.add(CategoryTree.keyOf(path.slice(0, depth + 1))));
  }

  async search() {
    const q = this.box.value.trim();
    if (!q) return this.start(this.selected?.node.iri);
    const answer = await this.ask("search", { q });
    if (!answer || q !== this.box.value.trim()) return;
    this.hits = new Set(answer.paths.map((path) => path.at(-1)));
    this.open = new Set();
    this.lists = new Map(Object.entries(answer.lists));
    for (const list of this.lists.values()) Object.assign(list, { pruned: true, others: list.nodes.some((node) => this.hits.has(node.iri)) });
    answer.paths.forEach((path) => this.openTo(path));
    this.pane.querySelector("[data-found]").textContent = answer.message;
    this.draw();
    this.rows.find((row) => this.hits.has(row.node?.iri))?.element.scrollIntoView({ block: "nearest" });
  }

  *rowsUnder(above) {
    const parent = above?.node.iri ?? "", list = this.lists.get(parent), stem = above?.path ?? [];
    if (!list) return;
    const more = (side) => ({ more: side, above, parent, path: [...stem, ""], key: CategoryTree.keyOf([...stem, ` ${side}`]) });
    if (list.earlier) yield more("earlier");
    for (const [index, node] of list.nodes.entries()) {
      const path = [...stem, node.iri], key = CategoryTree.keyOf(path);
      const branches = node.branches && !stem.includes(node.iri);
      const size = list.earlier || list.later || list.pruned ? -1 : list.nodes.length;
      const row = { node, above, parent, path, key, index, size, branches, isOpen: branches && this.open.has(key) && this.lists.has(node.iri) };
      yield row;
      if (row.isOpen) yield* this.rowsUnder(row);
    }
    if (list.later) yield more("later");
    if (list.others) yield more("others");
  }

  draw() {
    const hadFocus = this.element.contains(document.activeElement);
    const drawn = new Map(this.rows.map((row) => [row.key, row]));
    this.rows = [...this.rowsUnder(null)];
    // A row whose node is unchanged keeps its element, which may be in the middle of being dragged.
    for (const row of this.rows) {
      const old = drawn.get(row.key);
      row.element = old && old.node === row.node ? old.element : this.build(row);
      row.element.row = row;
      if (row.branches) row.element.ariaExpanded = row.isOpen;
      if (row.node) Object.assign(row.element, { ariaSetSize: row.size, ariaPosInSet: row.size > 0 ? row.index + 1 : null });
    }
    const wanted = new Set(this.rows.map((row) => row.element));
    [...this.element.children].filter((child) => !wanted.has(child)).forEach((child) => child.remove());
    let next = this.element.firstChild;
    for (const element of wanted) {
      if (element === next) next = next.nextSibling;
      else this.element.insertBefore(element, next);
    }
    this.element.hidden = !this.rows.length;
    this.pane.querySelector("[data-empty]").hidden = this.rows.length > 0 || this.box.value.trim() !== "";
    const current = this.mark();
    if (hadFocus) current?.element.focus({ preventScroll: true });
  }

  build({ node, more, path }) {
    const make = (tag, className, textContent = "") => Object.assign(document.createElement(tag), { className, textContent });
    const element = Object.assign(document.createElement("div"), { role: "treeitem", ariaLevel: path.length });
    element.style.setProperty("--depth", Math.min(path.length - 1, 14));
    if (more) {
      element.dataset.more = more;
      element.textContent = this.bench.words[more];
      return element;
    }
    const label = make("span", "th-tree__label");
    label.append(Object.assign(make("bdi", "", node.label), /^[a-z]{2,3}(-|$)/.test(node.lang) ? { lang: node.lang } : {}));
    element.append(make("span", "th-tree__twist"));
    if (node.code && node.code !== node.label) element.append(make("bdi", "th-tree__code", node.code), " ");
    element.append(label, " ");
    if (node.teams.length) element.append(make("span", "th-tree__team", `${this.bench.words.team} ${node.teams.join(", ")}`), " ");
    element.append(make("span", `th-state th-state--${node.state}`, node.caption));
    element.draggable = "edits" in this.bench.words && (node.editable || this.source !== "");
    element.toggleAttribute("data-hit", this.hits.has(node.iri));
    element.toggleAttribute("data-deprecated", node.deprecated);
    return element;
  }

  mark() {
    const current = this.rows.find((row) => row.key === this.selectedKey) ?? this.rows[0];
    for (const { element, key } of this.rows) {
      element.tabIndex = key === current.key ? 0 : -1;
      element.ariaSelected = key === this.selectedKey;
    }
    return current;
  }

  select(row, focus = true, block = "nearest") {
    if (!row) return;
    this.selectedKey = row.key;
    this.mark();
    if (focus) row.element.focus({ preventScroll: true });
    const frame = this.element.parentNode, place = row.element.getBoundingClientRect(), view = frame.getBoundingClientRect();
    if (place.top < view.top || place.bottom > view.bottom) {
      if (block === "center") frame.scrollTop += place.top - view.top - view.height / 2;
      else row.element.scrollIntoView({ block });
    }
    this.onSelect(row);
  }

  async toggle(row, open = !row?.isOpen) {
    if (!row?.branches) return;
    this.open[open ? "add" : "delete"](row.key);
    // Opening by hand shows all the children, also where a search had pruned them.
    if (open && (this.lists.get(row.node.iri)?.pruned ?? !this.lists.has(row.node.iri))) await this.load(row.node.iri);
    this.draw();
    if (!open && this.selectedKey?.startsWith(`${row.key}\n`)) this.select(this.rows.find((other) => other.key === row.key));
  }

  async showMore({ more, parent, path }) {
    const nodes = this.lists.get(parent).nodes;
    const list = await this.load(parent, { side: more, iri: nodes.at(more === "later" ? -1 : 0)?.iri ?? "" });
    if (!list) return;
    this.draw();
    const first = { later: list.nodes[0], earlier: list.nodes.at(-1), others: nodes[0] }[more] ?? nodes.at(-1);
    this.select(this.rows.find((row) => row.key === CategoryTree.keyOf([...path.slice(0, -1), first?.iri])));
  }

  click(event) {
    const row = this.rowOf(event);
    if (row?.more) this.showMore(row);
    else if (row?.branches && event.target.matches(".th-tree__twist")) this.toggle(row);
    else this.select(row);
  }

  key(event) {
    const row = this.rowOf(event), at = this.rows.indexOf(row);
    if (!row || event.altKey || event.ctrlKey || event.metaKey) return;
    const activate = () => (row.more ? this.showMore(row) : (this.select(row), this.toggle(row)));
    const moves = {
      ArrowDown: () => this.select(this.rows[at + 1]),
      ArrowUp: () => this.select(this.rows[at - 1]),
      Home: () => this.select(this.rows[0]),
      End: () => this.select(this.rows.at(-1)),
      ArrowRight: () => (row.isOpen ? this.select(this.rows[at + 1]) : this.toggle(row, true)),
      ArrowLeft: () => (row.isOpen ? this.toggle(row, false) : this.select(row.above)),
      Enter: activate,
      " ": activate,
    };
    if (moves[event.key]) moves[event.key]();
    else if (/^[\p{L}\p{N}]$/u.test(event.key)) this.typeAhead(event, at);
    else return;
    event.preventDefault();
  }

  typeAhead({ key, timeStamp }, at) {
    this.typed = (timeStamp - this.typedAt < 700 ? this.typed : "") + key.toLowerCase();
    this.typedAt = timeStamp;
    const from = this.typed.length > 1 ? at : at + 1;
    const begins = ({ node }) => node && [node.label, node.code].some((text) => text.toLowerCase().startsWith(this.typed));
    this.select([...this.rows.slice(from), ...this.rows.slice(0, from)].find(begins));
  }
}
