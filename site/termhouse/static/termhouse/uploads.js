// Refuse a file that is too large before it is sent, and show that a large one is on its way.
for (const form of document.querySelectorAll("form[data-largest]")) {
  const input = form.elements.file;
  const sending = form.querySelector("[data-sending]");
  input.addEventListener("change", () => {
    const tooLarge = input.files[0]?.size > Number(form.dataset.largest);
    input.setCustomValidity(tooLarge ? form.dataset.tooLarge : "");
    input.reportValidity();
  });
  form.addEventListener("submit", () => (sending.hidden = false));
  window.addEventListener("pageshow", () => (sending.hidden = true));
}
