// Reviewing from the keyboard. A decision applies to the ticked rows, or else to the current one.
(() => {
  const form = document.querySelector("[data-review]");
  if (!form) return;
  const rows = [...form.querySelectorAll("tbody tr")];
  const boxes = rows.map((row) => row.querySelector("[name=record]"));
  const wholePage = form.querySelector("[data-tick-page]");
  const counter = form.querySelector("[data-count]");
  const PLACE = `review ${location.pathname}${location.search}`;
  let current = -1;
  let pending = null;

  function count() {
    const ticked = boxes.filter((box) => box.checked).length;
    counter.textContent = `${counter.dataset.count} ${ticked}`;
    wholePage.checked = ticked === boxes.length;
  }

  function moveTo(index) {
    current = Math.max(0, Math.min(rows.length - 1, index));
    rows[current].focus({ preventScroll: true });
    rows[current].scrollIntoView({ block: "nearest", behavior: "instant" });
  }

  function tickPage(checked) {
    boxes.forEach((box) => { box.checked = checked; });
  }

  // Gives true once the fields that a decision needs are filled; until then it moves to the first empty one.
  function ready(button) {
    const missing = (button.dataset.needs ?? "").split(" ").find((name) => name && !form.elements[name].value.trim());
    pending = missing ? button : null;
    if (missing) document.getElementById(`id_${missing}`).focus();
    return !missing;
  }

  form.addEventListener("change", ({ target }) => {
    if (target === wholePage) tickPage(wholePage.checked);
    count();
  });
  form.addEventListener("focusin", ({ target }) => {
    if (target.closest("tbody tr")) current = rows.indexOf(target.closest("tr"));
  });
  form.addEventListener("submit", (event) => {
    if (!ready(event.submitter)) return event.preventDefault();
    const before = boxes.slice(0, Math.max(current, 0)).filter((box) => !box.checked).length;
    if (current >= 0) sessionStorage.setItem(PLACE, before);
  });

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (event.target.matches("input[type=text], textarea, select")) {
      if (!form.contains(event.target)) return;
      if (event.key === "Escape") moveTo(current);
      if (event.key === "Enter" && pending) form.requestSubmit(pending);
      return;
    }
    const button = [...form.querySelectorAll("[data-key]")].find((each) => each.dataset.key === event.key);
    if (event.key === "j") moveTo(current + 1);
    else if (event.key === "k") moveTo(current - 1);
    else if (event.key === "a") tickPage(!wholePage.checked);
    else if (event.key === "x" && current >= 0) boxes[current].checked = !boxes[current].checked;
    else if (event.key === "o" && current >= 0) rows[current].querySelector("details").toggleAttribute("open");
    else if (button) {
      const nothingChosen = !form.elements.everything.checked && !boxes.some((box) => box.checked);
      if (nothingChosen && current >= 0) boxes[current].checked = true;
      form.requestSubmit(button);
    } else return;
    event.preventDefault();
    count();
  });

  count();
  if (sessionStorage.getItem(PLACE) !== null) moveTo(Number(sessionStorage.getItem(PLACE)));
  sessionStorage.removeItem(PLACE);
})();
