// Turns the hierarchy, which works as plain links, into a tree that loads as it opens and follows the keyboard.
(() => {
  const tree = document.querySelector(".tree[data-step]");
  if (!tree) return;

  const rowOf = (item) => item.firstElementChild;
  const toggleOf = (item) => rowOf(item).querySelector(".toggle");
  const linkOf = (item) => rowOf(item).querySelector("a:not(.toggle)");
  const groupOf = (item) => item.querySelector(":scope > ul");
  const isOpen = (item) => item.classList.contains("open");
  const shown = () => [...tree.querySelectorAll("li")].filter((item) => !item.closest("[hidden]"));

  function adopt(items) {
    for (const item of items) {
      item.setAttribute("role", "treeitem");
      item.setAttribute("aria-label", rowOf(item).textContent.trim());
      item.tabIndex = -1;
      if (toggleOf(item)) item.setAttribute("aria-expanded", isOpen(item));
      if (item.classList.contains("current")) item.setAttribute("aria-current", "true");
      toggleOf(item)?.setAttribute("aria-hidden", "true");
      groupOf(item)?.setAttribute("role", "group");
      for (const link of rowOf(item).querySelectorAll("a")) link.tabIndex = -1;
    }
    return items;
  }

  // The items behind a link. If they cannot be had, the link is followed, and its page says why.
  async function load(item, link) {
    if (item.hasAttribute("aria-busy")) return null;
    item.setAttribute("aria-busy", "true");
    try {
      const response = await fetch(tree.dataset.step + link.search);
      if (!response.ok) throw new Error(response.statusText);
      const holder = document.createElement("template");
      holder.innerHTML = await response.text();
      return adopt([...holder.content.children]);
    } catch {
      location.assign(link.href);
      return null;
    } finally {
      item.removeAttribute("aria-busy");
    }
  }

  async function setOpen(item, open) {
    if (!groupOf(item)) {
      const items = await load(item, toggleOf(item));
      if (!items) return;
      const group = item.appendChild(document.createElement("ul"));
      group.setAttribute("role", "group");
      group.append(...items);
    }
    groupOf(item).hidden = !open;
    item.classList.toggle("open", open);
    item.setAttribute("aria-expanded", open);
  }

  async function showMore(item) {
    const items = await load(item, linkOf(item));
    if (!items) return;
    item.replaceWith(...items);
    items[0].focus({ preventScroll: true });
  }

  function startingWith(letter, items, at) {
    const others = [...items.slice(at + 1), ...items.slice(0, at)];
    return others.find((item) => linkOf(item).textContent.toLowerCase().startsWith(letter.toLowerCase()));
  }

  function moveTo(item) {
    item?.focus({ preventScroll: true });
    if (item) rowOf(item).scrollIntoView({ block: "nearest" });
  }

  tree.addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const item = link.closest("li");
    if (link.matches(".toggle")) {
      event.preventDefault();
      item.focus({ preventScroll: true });
      setOpen(item, !isOpen(item));
    } else if (link.rel === "next") {
      event.preventDefault();
      showMore(item);
    }
  });

  tree.addEventListener("focusin", (event) => {
    for (const item of tree.querySelectorAll('[tabindex="0"]')) item.tabIndex = -1;
    event.target.closest("li").tabIndex = 0;
  });

  tree.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const item = event.target.closest("li");
    const items = shown();
    const at = items.indexOf(item);
    const [inward, outward] = tree.dir === "rtl" ? ["ArrowLeft", "ArrowRight"] : ["ArrowRight", "ArrowLeft"];
    const actions = {
      ArrowDown: () => moveTo(items[at + 1]),
      ArrowUp: () => moveTo(items[at - 1]),
      Home: () => moveTo(items[0]),
      End: () => moveTo(items.at(-1)),
      Enter: () => linkOf(item).click(),
      " ": () => toggleOf(item) && setOpen(item, !isOpen(item)),
      [inward]: () => (isOpen(item) ? moveTo(items[at + 1]) : toggleOf(item) && setOpen(item, true)),
      [outward]: () => (isOpen(item) ? setOpen(item, false) : moveTo(item.parentElement.closest(".tree li"))),
    };
    if (actions[event.key]) actions[event.key]();
    else if (event.key.length === 1) moveTo(startingWith(event.key, items, at));
    else return;
    event.preventDefault();
  });

  tree.setAttribute("role", "tree");
  const current = tree.querySelector(".current");
  const items = adopt([...tree.querySelectorAll("li")]);
  (current ?? items[0]).tabIndex = 0;
  if (current) rowOf(current).scrollIntoView({ block: "center" });
})();
