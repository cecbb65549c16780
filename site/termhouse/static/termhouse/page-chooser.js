// Wagtail starts its page chooser from an inline script, which the content security policy forbids.
// The chooser's options are read from that script's text, as JSON.
for (const script of document.querySelectorAll("form script:not([src])")) {
  const [, id, options] = script.textContent.match(/^new PageChooser\("(\w+)", (\{.*\})\)/) ?? [];
  if (id) new window.PageChooser(id, JSON.parse(options));
}
