// Adding, moving, copying and undoing in the tree: by dragging, from buttons and dialogs, and by keyboard.
// Each way ends in an "item" (what moves) and a "spot" (where to), which the server checks and words.
class TreeChanges {
  constructor(bench) {
    Object.assign(this, { bench, own: bench.own, other: bench.other, root: bench.root });
    this.root.addEventListener("click", ({ target }) => {
      const command = target.closest("[data-do]")?.dataset.do;
      if (command) this.run(command);
      target.closest("[data-no]")?.closest("dialog").close();
    });
    for (const tree of [this.own, this.other]) {
      tree.element.addEventListener("keydown", (event) => this.key(tree, event));
      tree.element.addEventListener("dragstart", (event) => {
        const row = tree.rowOf(event);
        this.dragged = this.item(tree, row);
        event.dataTransfer.setData("text/plain", row.node.label);
      });
    }
    this.own.pane.addEventListener("dragenter", (event) => this.hover(event));
    this.own.pane.addEventListener("dragover", (event) => this.hover(event));
    this.own.pane.addEventListener("drop", (event) => this.drop(event));
    this.root.addEventListener("dragend", () => this.endDrag());
  }

  item(tree, row) {
    return { label: row.node.label, path: row.path, fields: { iri: row.node.iri, origin: row.parent, source: tree.source } };
  }

  spot(row, place) {
    return row ? { place, target: row.node.iri, parent: row.parent } : { place: "top" };
  }

  // Whether children may come and go under this row, or at the top without one.
  holds(row) {
    return row ? row.node.editable : !("confined" in this.bench.words);
  }

  enable() {
    const row = this.own.selected;
    for (const button of this.root.querySelectorAll("[data-needs]")) {
      button.disabled = !row || !this.holds(button.dataset.needs === "node" ? row : row.above);
    }
    this.root.querySelector("[data-do=copy]").disabled = !this.other.selected;
    this.root.querySelector("[data-do=undo]").disabled = !this.last;
  }

  async run(command, row = this.own.selected) {
    const step = () => this.propose(this.item(this.own, row), { place: command });
    const commands = {
      "add-top": () => this.add(null),
      "add-inside": () => this.add(row, "inside"),
      "add-after": () => this.add(row, "after"),
      up: step,
      down: step,
      in: step,
      out: () => row.above && this.propose(this.item(this.own, row), this.spot(row.above, "after")),
      move: () => this.pickTarget(this.item(this.own, row)),
      copy: () => this.pickTarget(this.item(this.other, this.other.selected)),
      paste: () => this.held && this.propose(this.held, this.spot(row, "inside")),
      undo: () => this.undo(),
    };
    try {
      await commands[command]();
    } catch (error) {
      this.bench.report(error);
    }
  }

  key(tree, event) {
    const row = tree.rowOf(event), control = event.ctrlKey || event.metaKey, letter = control && event.key.toLowerCase();
    if (!row?.node) return;
    const arrows = { ArrowUp: "up", ArrowDown: "down", ArrowRight: "in", ArrowLeft: "out" };
    const command = event.altKey ? event.shiftKey && arrows[event.key]
      : control ? { v: "paste", z: "undo" }[letter] : { "+": "add-inside", Insert: "add-inside" }[event.key];
    if (letter === "x" || (letter === "c" && tree === this.other)) {
      this.held = this.item(tree, row);
      this.bench.say(`${row.node.label}: ${this.bench.words.held}`);
    } else if (command && tree === this.own) this.run(command, row);
    else return;
    event.preventDefault();
  }

  dropSpot(event) {
    const row = this.own.rowOf(event), zone = event.target.closest?.("p[data-top]");
    if (!this.dragged) return null;
    if (zone || (!this.own.rows.length && this.holds(null))) return { element: zone ?? this.own.element.parentNode, place: "top" };
    if (!row?.node || (!this.dragged.fields.source && row.node.iri === this.dragged.fields.iri)) return null;
    const { top, height } = row.element.getBoundingClientRect(), share = (event.clientY - top) / height;
    const place = share < 0.28 ? "before" : share > 0.72 && !row.isOpen ? "after" : "inside";
    return this.holds(place === "inside" ? row : row.above) ? { row, element: row.element, place } : null;
  }

  hover(event) {
    const over = this.dropSpot(event);
    if (over) event.preventDefault();
    if (over?.element === this.over?.element && over?.place === this.over?.place) return;
    this.unmark();
    this.over = over;
    if (over) over.element.dataset.drop = over.place;
    if (over?.place === "inside") this.opening = setTimeout(() => this.own.toggle(over.element.row, true), 900);
  }

  unmark() {
    clearTimeout(this.opening);
    this.over?.element.removeAttribute("data-drop");
    this.over = null;
  }

  endDrag() {
    this.unmark();
    this.dragged = null;
  }

  drop(event) {
    const over = this.dropSpot(event), item = this.dragged;
    this.endDrag();
    if (!over) return;
    event.preventDefault();
    this.propose(item, this.spot(over.row, over.place)).catch((error) => this.bench.report(error));
  }

  // Show a dialog. It stays open, with the reason, for as long as `send` is refused.
  show(name, prepare, send) {
    const dialog = this.root.querySelector(`[data-dialog=${name}]`), form = dialog.querySelector("form");
    const part = (role) => form.querySelector(`[data-${role}]`);
    form.reset();
    form.querySelectorAll("input[type=hidden]").forEach((input) => (input.value = ""));
    part("error").hidden = true;
    prepare(part, form);
    let busy = false;
    form.onsubmit = async (event) => {
      event.preventDefault();
      if (busy) return;
      busy = true;
      try {
        const then = await send(Object.fromEntries(new FormData(form)));
        dialog.close();
        await then();
      } catch (error) {
        if (dialog.open) Object.assign(part("error"), { textContent: error.message, hidden: false });
        else this.bench.report(error);
      }
      busy = false;
    };
    dialog.showModal();
    return part;
  }

  add(row, place) {
    const prepare = (part) => {
      const words = part("where").dataset;
      part("where").textContent = row ? `${words[place]} ${row.node.label}` : words.top;
      if (part("letter")) part("letter").hidden = (place === "inside" ? row : row?.above)?.node.lettered ?? false;
    };
    this.show("add", prepare, async (typed) => {
      const made = await this.bench.send("add", { ...typed, ...this.spot(row, place) });
      return () => this.settle(made, [], row?.path ?? []);
    });
  }

  pickTarget(item) {
    const prepare = (part) => (part("where").textContent = item.label);
    this.show("target", prepare, async (spot) => {
      const asked = await this.bench.send(item.fields.source ? "copy" : "move", { ...item.fields, ...spot });
      return () => this.confirm(item, asked);
    });
  }

  async propose(item, spot) {
    this.bench.say("");
    this.confirm(item, await this.bench.send(item.fields.source ? "copy" : "move", { ...item.fields, ...spot }));
  }

  confirm(item, asked) {
    const route = item.fields.source ? "copy" : "move", left = route === "move" ? item.path : [];
    const prepare = (part) => {
      part("question").textContent = asked.question;
      part("notes").replaceChildren(...asked.notes.map((textContent) => Object.assign(document.createElement("p"), { textContent })));
      part("extent").hidden = !asked.branch;
      part("branch").textContent = asked.branch ?? "";
      part("yes").textContent = this.bench.words[route];
      if (part("letter")) part("letter").hidden = !asked.letter;
    };
    const part = this.show("confirm", prepare, async (typed) => {
      const made = await this.bench.send(route, { ...item.fields, ...asked.spot, ...typed, confirmed: "yes" });
      return () => (made.job ? location.assign(made.job) : this.settle(made, left, left.length ? left : this.own.selected?.path ?? []));
    });
    (asked.letter ? part("letter").querySelector("input") : part("yes")).focus();
  }

  // `left` is the path that the category had. `back` is where an undo returns to.
  async settle(made, left, back) {
    this.held = this.last = null;
    await this.refresh(left, made.iri, made.parent);
    this.last = made.change ? { change: made.change, back, path: this.own.selected?.path ?? [] } : null;
    this.bench.say(made.message ?? "");
    this.enable();
  }

  async refresh(left, iri, via) {
    await this.own.reload(left.length ? ["", ...left].slice(-3, -1) : []);
    await this.own.reveal(iri, via, true);
    if (!this.own.selected) this.own.select(this.own.rows[0]);
    if (!this.own.selected) this.bench.showNothing();
  }

  async undo() {
    if (!this.last) return;
    const { change, back, path } = this.last;
    this.last = null;
    this.enable();
    const { message } = await this.bench.send("undo", { change });
    await this.refresh(path, back.at(-1) ?? "", back.at(-2) ?? "");
    this.bench.say(message);
  }
}
